// A head that looks toward +x, with a nose, and with a pinna and a concha on its left. Metres.
// It is drawn from ellipsoids, and is nobody's. The triangles grow with the distance from the ear.
SetFactory("OpenCASCADE");
DefineConstant[ finest = 0.005, coarsest = 0.03, grading = 2 ];

Sphere(1) = {0, 0, 0, 1};
// This turns its seam to the back, clear of the nose.
Rotate {{0, 0, 1}, {0, 0, 0}, Pi} { Volume{1}; }
Dilate {{0, 0, 0}, {0.098, 0.076, 0.115}} { Volume{1}; }
Sphere(2) = {0, 0, 0, 1};
Rotate {{0, 0, 1}, {0, 0, 0}, Pi} { Volume{2}; }
Dilate {{0, 0, 0}, {0.022, 0.014, 0.025}} { Volume{2}; }
Translate {0.092, 0, -0.015} { Volume{2}; }
Sphere(3) = {0, 0, 0, 1};
Dilate {{0, 0, 0}, {0.018, 0.011, 0.03}} { Volume{3}; }
Translate {-0.004, 0.076, 0.005} { Volume{3}; }
BooleanUnion(4) = { Volume{1}; Delete; } { Volume{2, 3}; Delete; };
Sphere(5) = {0, 0.081, 0, 0.011};
BooleanDifference { Volume{4}; Delete; } { Volume{5}; Delete; }

ear[] = Surface In BoundingBox {-0.012, 0.069, -0.012, 0.012, 0.093, 0.012};
skin[] = Surface{:};
skin[] -= ear[];
Physical Surface("skin") = {skin[]};
Physical Surface("concha") = {ear[]};

Field[1] = MathEval;
Field[1].F = Sprintf("%g + %g * (Sqrt(x^2 + (y - 0.078)^2 + z^2) / 0.16)^%g", finest, coarsest - finest, grading);
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromCurvature = 8;

// Flat facets, as from a scan.
Mesh.ElementOrder = 1;
