// A closed cabinet, 0.22 m wide, 0.36 m high and 0.26 m deep, that faces +x. Metres.
SetFactory("OpenCASCADE");

Box(1) = {-0.13, -0.11, -0.18, 0.26, 0.22, 0.36};
// The driver is a shallow cone, 0.15 m across.
Cone(2) = {0.13, 0, 0.04, -0.025, 0, 0, 0.075, 0.025};
BooleanDifference { Volume{1}; Delete; } { Volume{2}; Delete; }

driver[] = Surface In BoundingBox {0.1, -0.09, -0.05, 0.14, 0.09, 0.13};
cabinet[] = Surface{:};
cabinet[] -= driver[];
Physical Surface("cabinet") = {cabinet[]};
Physical Surface("driver") = {driver[]};
// The faces that the cone leaves behind point into the cabinet.
ReverseMesh Surface{driver[]};

Mesh.MeshSizeMax = 0.055;
Mesh.MeshSizeMin = 0.02;
Mesh.MeshSizeFromCurvature = 10;
