// A CETO-like buoy: a squat cylinder that works under water. The origin is at its centre.
SetFactory("OpenCASCADE");
DefineConstant[ radius = 12.5, height = 5, fillet = 0 ];

Cylinder(1) = {0, 0, -height / 2, 0, 0, height, radius};
If (fillet > 0)
  rims() = Curve In BoundingBox{-2 * radius, -2 * radius, height / 4, 2 * radius, 2 * radius, height};
  rims() += Curve In BoundingBox{-2 * radius, -2 * radius, -height, 2 * radius, 2 * radius, -height / 4};
  Fillet{1}{rims()}{fillet}
EndIf

Mesh.MeshSizeFromCurvature = 24;
Mesh.MeshSizeMax = 2 * Pi * radius / 96;
