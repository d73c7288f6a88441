// A quarter of an oblate spheroidal waveguide with a rounded mouth, in its cabinet. It faces +z. Metres.
SetFactory("OpenCASCADE");
throat = 0.0127; depth = 0.07; coverage = 40 * Pi / 180; count = 12;
For step In {0:count}
  share = step / count;
  flare = 0.03 * (1 - Sqrt(1 - 0.99 * share^4));
  Point(step + 1) = {Sqrt(throat^2 + (share * depth * Tan(coverage))^2) + flare, 0, (share - 1) * depth};
EndFor
Point(101) = {0, 0, 0};
Point(102) = {0, 0, -depth};
Spline(1) = {1:count + 1};
Line(2) = {count + 1, 101};
Line(3) = {101, 102};
Line(4) = {102, 1};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Surface{1}; }
Box(2) = {0, 0, -0.12, 0.125, 0.1, 0.12};
BooleanDifference(3) = { Volume{2}; Delete; }{ Volume{1}; Delete; };

margin = 1e-5;
cuts() = Surface In BoundingBox {-margin, -1, -1, margin, 1, 1};
cuts() += Surface In BoundingBox {-1, -margin, -1, 1, margin, 1};
driver() = Surface In BoundingBox {-1, -1, -depth - margin, 1, 1, -depth + margin};
walls() = Surface{:};
walls() -= {cuts(), driver()};
Physical Surface("driver") = {driver()};
Physical Surface("walls") = {walls()};

// From 3 mm at the throat to 12 mm at the back, as for linear elements.
Field[1] = MathEval;
Field[1].F = "Min(0.003 + 0.04 * Sqrt(x^2 + y^2 + (z + 0.07)^2) + 0.1 * Max(Max(x - 0.1, y - 0.09), Max(-z - 0.08, 0)), 0.012)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
