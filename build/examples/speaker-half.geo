// Half of a desktop loudspeaker, 0.12 m wide, 0.18 m high and 0.13 m deep, that faces +x. Metres.
// The middle of its driver is at the origin, and it is cut along y = 0.
SetFactory("OpenCASCADE");

Box(1) = {-0.13, 0, -0.11, 0.13, 0.06, 0.18};
Cone(2) = {0, 0, 0, -0.008, 0, 0, 0.028, 0.01};
BooleanDifference { Volume{1}; Delete; } { Volume{2}; Delete; }

cut[] = Surface In BoundingBox {-1, -1e-4, -1, 1, 1e-4, 1};
driver[] = Surface In BoundingBox {-0.01, -0.04, -0.04, 0.001, 0.04, 0.04};
cabinet[] = Surface{:};
cabinet[] -= driver[];
cabinet[] -= cut[];
Physical Surface("cabinet") = {cabinet[]};
Physical Surface("driver") = {driver[]};

Mesh.MeshSizeMax = 0.03;
Mesh.MeshSizeMin = 0.008;
Mesh.MeshSizeFromCurvature = 12;
