// A quarter of a chamber, 0.3 m long and 0.15 m across, with a perforated pipe of 50 mm through it. Metres.
SetFactory("OpenCASCADE");

Cylinder(1) = {0, 0, 0, 0.4, 0, 0, 0.025, Pi / 2};
Cylinder(2) = {0.05, 0, 0, 0.3, 0, 0, 0.075, Pi / 2};
BooleanFragments { Volume{1, 2}; Delete; } { }

e = 1e-4;
cut[] = Surface In BoundingBox {-1, -e, -1, 1, e, 1};
cut[] += Surface In BoundingBox {-1, -1, -e, 1, 1, e};
// The pieces of the pipe are one space, so the discs between them are left out.
cut[] += Surface In BoundingBox {0.05 - e, -0.03, -0.03, 0.05 + e, 0.03, 0.03};
cut[] += Surface In BoundingBox {0.35 - e, -0.03, -0.03, 0.35 + e, 0.03, 0.03};
inlet[] = Surface In BoundingBox {-e, -1, -1, e, 1, 1};
outlet[] = Surface In BoundingBox {0.4 - e, -1, -1, 0.4 + e, 1, 1};
perforate[] = Surface In BoundingBox {0.05 - e, -0.03, -0.03, 0.35 + e, 0.03, 0.03};
perforate[] -= {cut[]};
wall[] = Surface{:};
wall[] -= {cut[], inlet[], outlet[], perforate[]};
Physical Surface("wall") = {wall[]};
Physical Surface("inlet") = {inlet[]};
Physical Surface("outlet") = {outlet[]};
Physical Surface("perforate") = {perforate[]};

Mesh.MeshSizeMax = 0.06;
Mesh.MeshSizeFromCurvature = 8;
