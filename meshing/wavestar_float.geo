// A Wavestar-like float: a hemisphere under upright walls. The origin is the hemisphere's centre.
SetFactory("OpenCASCADE");
DefineConstant[ radius = 2.5, freeboard = 2 ];

Sphere(1) = {0, 0, 0, radius, -Pi / 2, 0};
Cylinder(2) = {0, 0, 0, 0, 0, freeboard, radius};
BooleanUnion(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };

Mesh.MeshSizeMax = 2 * Pi * radius / 96;
