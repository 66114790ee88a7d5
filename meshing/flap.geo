// An Oyster-like flap with a round foot. The origin is on the hinge, which lies along y.
SetFactory("OpenCASCADE");
DefineConstant[ width = 18, thickness = 1.8, height = 11 ];

Box(1) = {-thickness / 2, -width / 2, 0, thickness, width, height};
Cylinder(2) = {0, -width / 2, 0, 0, width, 0, thickness / 2};
BooleanUnion(3) = { Volume{1}; Delete; }{ Volume{2}; Delete; };

Mesh.MeshSizeFromCurvature = 32;
Mesh.MeshSizeExtendFromBoundary = 0;
