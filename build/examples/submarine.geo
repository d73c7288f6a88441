// A generic submarine, 62 m long, with its bow toward +x. Metres.
SetFactory("OpenCASCADE");

// The hull's profile: an elliptic bow, a parallel middle and a tapered stern.
radius = 3.5;
Point(1) = {31, 0, 0};
Point(2) = {24, 0, 0};
Point(3) = {24, 0, -radius};
Point(4) = {-12, 0, -radius};
Point(5) = {-22, 0, -radius};
Point(6) = {-31, 0, -0.9};
Point(7) = {-31, 0, 0};
Ellipse(1) = {1, 2, 1, 3};
Line(2) = {3, 4};
Bezier(3) = {4, 5, 6};
Line(4) = {6, 7};
Line(5) = {7, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
hull[] = Extrude {{1, 0, 0}, {0, 0, 0}, 2 * Pi} { Surface{1}; };
Delete { Surface{1}; }

outline = news;
Disk(outline) = {11, 0, 0, 4.5, 1.4};
sail[] = Extrude {0, 0, 8.5} { Surface{outline}; };
BooleanUnion { Volume{hull[1]}; Delete; } { Volume{sail[1]}; Delete; }

skin[] = Abs(Boundary { Volume{:}; });
Physical Surface("sail") = Surface In BoundingBox {6, -2, 2, 16, 2, 9};
skin[] -= Surface In BoundingBox {6, -2, 2, 16, 2, 9};
Physical Surface("hull") = {skin[]};

Mesh.MeshSizeMax = 2.8;
Mesh.MeshSizeMin = 0.9;
Mesh.MeshSizeFromCurvature = 8;
Mesh.MeshSizeExtendFromBoundary = 1;
