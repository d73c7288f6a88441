// The example aircraft with an airliner's proportions, and two antennae that taper to needles.
girth = 0.55; tip = 6.01;
Include "../../build/examples/aircraft.geo";
Delete Physicals;
airframe[] = Volume{:};

// Each list holds the value at the foot, then at the tip.
height[] = {0.4, 0.9}; half[] = {0.012, 0.00005};
For antenna In {0:1}
  For end In {0:1}
    p = newp;
    For corner In {0:3}
      angle = (corner + 0.3) * Pi / 2;
      Point(p + corner) = {2 * antenna + half[end] * Cos(angle), half[end] * Sin(angle), height[end]};
    EndFor
    c = newc;
    For side In {0:3}
      Line(c + side) = {p + side, p + (side + 1) % 4};
    EndFor
    sections[end] = newll;
    Curve Loop(sections[end]) = {c:c + 3};
  EndFor
  antennae[antenna] = newv;
  Ruled ThruSections(antennae[antenna]) = {sections[]};
EndFor
BooleanUnion { Volume{airframe[]}; Delete; } { Volume{antennae[]}; Delete; }

Field[1] = MathEval;
Field[1].F = "0.0001 + 0.1 * Sqrt((Abs(x - 1) - 1)^2 + y^2 + (z - 0.9)^2) + 100 * ((Abs(x - 1) - 1)^2 + y^2)";
Background Field = 1;
Mesh.MeshSizeMax = 0.195;
Mesh.MeshSizeMin = 0;
Mesh.MeshSizeFromCurvature = 0;
Mesh.MeshSizeExtendFromBoundary = 0;
