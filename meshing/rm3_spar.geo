// The spar of Reference Model 3: a column on a heave plate. The origin is on the waterline.
SetFactory("OpenCASCADE");
DefineConstant[ radius = 3, draft = 29, freeboard = 8, plate_radius = 15, plate_thickness = 0.1 ];

Cylinder(1) = {0, 0, -draft, 0, 0, draft + freeboard, radius};
Cylinder(2) = {0, 0, -draft, 0, 0, plate_thickness, plate_radius};
BooleanUnion(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };

Mesh.MeshSizeFromCurvature = 48;
Mesh.MeshSizeMax = 2 * Pi * plate_radius / 96;
