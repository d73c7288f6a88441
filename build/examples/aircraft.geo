// A generic light jet, 12 m long and 11 m in span, with its nose toward +x. Metres.
SetFactory("OpenCASCADE");

// A file that includes this one may set these first. `girth` scales the fuselage and the chords.
DefineConstant[girth = 1, tip = 5.5];
radius = 0.85 * girth;

// The fuselage's profile: an elliptic nose, a parallel cabin and a tapered tail.
Point(1) = {6, 0, 0};
Point(2) = {4, 0, 0};
Point(3) = {4, 0, -radius};
Point(4) = {-1.8, 0, -radius};
Point(5) = {-3.8, 0, -radius};
Point(6) = {-6, 0, -0.4 * girth};
Point(7) = {-6, 0, 0};
Ellipse(1) = {1, 2, 1, 3};
Line(2) = {3, 4};
Bezier(3) = {4, 5, 6};
Line(4) = {6, 7};
Line(5) = {7, 1};
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Extrude {{1, 0, 0}, {0, 0, 0}, 2 * Pi} { Surface{1}; }
Delete { Surface{1}; }

// A swept wing of double-wedge section along +y, turned by `roll` about the fuselage.
// Each list holds the value at the root, then at the tip.
Macro Wing
  For end In {0:1}
    p = newp;
    Point(p) = {middle[end] + girth * chord[end] / 2, station[end], 0};
    Point(p + 1) = {middle[end], station[end], girth * thickness[end] / 2};
    Point(p + 2) = {middle[end] - girth * chord[end] / 2, station[end], 0};
    Point(p + 3) = {middle[end], station[end], -girth * thickness[end] / 2};
    c = newc;
    For side In {0:3}
      Line(c + side) = {p + side, p + (side + 1) % 4};
    EndFor
    sections[end] = newll;
    Curve Loop(sections[end]) = {c:c + 3};
  EndFor
  wing = newv;
  Ruled ThruSections(wing) = {sections[]};
  Rotate {{1, 0, 0}, {0, 0, 0}, roll} { Volume{wing}; }
Return

station[] = {0.2, tip}; middle[] = {0.8, -1.2}; chord[] = {3, 1.2}; thickness[] = {0.6, 0.26};
roll = 0.05; Call Wing;
roll = Pi - 0.05; Call Wing;
station[] = {0.1, 2.3}; middle[] = {-4.5, -5.4}; chord[] = {1.8, 0.9}; thickness[] = {0.42, 0.22};
For quarter In {0:2}
  roll = quarter * Pi / 2; Call Wing;
EndFor

parts[] = Volume{:};
BooleanUnion { Volume{parts[0]}; Delete; } { Volume{parts[{1:5}]}; Delete; }
Physical Surface("airframe") = Abs(Boundary { Volume{:}; });

Mesh.MeshSizeMax = 0.65;
Mesh.MeshSizeMin = 0.3;
Mesh.MeshSizeFromCurvature = 9;
