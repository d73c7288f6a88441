// A pipe of 50 mm through a chamber 0.3 m long and 0.15 m across. Inside the chamber it is perforated.
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, 0, 0.4, 0, 0, 0.025};
Cylinder(2) = {0.05, 0, 0, 0.3, 0, 0, 0.075};
BooleanDifference(3) = {Volume{2}; Delete;}{Volume{1};};
BooleanFragments{Volume{1, 3}; Delete;}{}
slack = 1e-4;
inlet() = Surface In BoundingBox{-slack, -1, -1, slack, 1, 1};
outlet() = Surface In BoundingBox{0.4 - slack, -1, -1, 0.4 + slack, 1, 1};
pipe() = Surface In BoundingBox{0.05 - slack, -0.026, -0.026, 0.35 + slack, 0.026, 0.026};
wall() = Surface{:};
wall() -= {inlet(), outlet(), pipe()};
Physical Surface("inlet") = {inlet()};
Physical Surface("outlet") = {outlet()};
Physical Surface("perforate") = {pipe()};
Physical Surface("wall") = {wall()};
Mesh.MeshSizeFromCurvature = 10;
