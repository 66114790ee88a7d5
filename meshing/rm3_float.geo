// The float of Reference Model 3: a ring with a tapered bottom. The origin is on the waterline.
SetFactory("OpenCASCADE");
DefineConstant[ radius = 10, bore = 3, keel_radius = 5, draft = 3, taper = 1, freeboard = 2 ];

Cylinder(1) = {0, 0, taper - draft, 0, 0, draft - taper + freeboard, radius};
Cone(2) = {0, 0, -draft, 0, 0, taper, keel_radius, radius};
Cylinder(3) = {0, 0, -2 * draft, 0, 0, 2 * (draft + freeboard), bore};
BooleanUnion(4) = { Volume{1}; Delete; }{ Volume{2}; Delete; };
BooleanDifference(5) = { Volume{4}; Delete; }{ Volume{3}; Delete; };

Mesh.MeshSizeFromCurvature = 48;
Mesh.MeshSizeMax = 2 * Pi * radius / 96;
