// A quarter of an expansion chamber, 0.3 m long and 0.15 m across, between pipes of 50 mm. Metres.
SetFactory("OpenCASCADE");

Cylinder(1) = {0, 0, 0, 0.5, 0, 0, 0.025};
Cylinder(2) = {0.1, 0, 0, 0.3, 0, 0, 0.075};
BooleanUnion(3) = { Volume{1}; Delete; } { Volume{2}; Delete; };
Box(4) = {-1, 0, 0, 2, 1, 1};
BooleanIntersection { Volume{3}; Delete; } { Volume{4}; Delete; }

cut[] = Surface In BoundingBox {-1, -1e-4, -1, 1, 1e-4, 1};
cut[] += Surface In BoundingBox {-1, -1, -1e-4, 1, 1, 1e-4};
inlet[] = Surface In BoundingBox {-1e-4, -1, -1, 1e-4, 1, 1};
outlet[] = Surface In BoundingBox {0.4999, -1, -1, 0.5001, 1, 1};
wall[] = Surface{:};
wall[] -= {cut[], inlet[], outlet[]};
Physical Surface("wall") = {wall[]};
Physical Surface("inlet") = {inlet[]};
Physical Surface("outlet") = {outlet[]};

Mesh.MeshSizeMax = 0.04;
Mesh.MeshSizeFromCurvature = 10;
