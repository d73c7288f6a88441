// Half of a two-way vented loudspeaker, 110 mm wide, 180 mm high and 130 mm deep, that faces +x.
// Millimetres. The middle of its tweeter is at the origin, and it is cut along y = 0.
SetFactory("OpenCASCADE");

Box(1) = {-130, 0, -145, 130, 55, 180};
// The woofer is a cone 70 mm across, and the tweeter a dome 25 mm across and 5 mm high.
Cone(2) = {0, 0, -58, -10, 0, 0, 35, 12};
BooleanDifference(3) = { Volume{1}; Delete; } { Volume{2}; Delete; };
Sphere(4) = {-13.125, 0, 0, 18.125};
Box(5) = {0, 0, -20, 10, 20, 40};
BooleanIntersection(6) = { Volume{4}; Delete; } { Volume{5}; Delete; };
BooleanUnion(7) = { Volume{3}; Delete; } { Volume{6}; Delete; };

// The mouth of the port is a face of its own, 22 mm across, flush with the front.
disk = news;
Disk(disk) = {0, 0, 0, 11};
Rotate {{0, 1, 0}, {0, 0, 0}, Pi / 2} { Surface{disk}; }
Translate {0, 0, -120} { Surface{disk}; }
half() = BooleanIntersection { Surface{disk}; Delete; } { Volume{7}; };
BooleanFragments { Volume{7}; Delete; } { Surface{half()}; Delete; }

// The rest is for the mesh, which is in metres.
cut[] = Surface In BoundingBox {-200, -0.01, -200, 200, 0.01, 200};
woofer[] = Surface In BoundingBox {-20, -1, -94, 1, 36, -22};
tweeter[] = Surface In BoundingBox {-20, -20, -20, 20, 20, 20};
port[] = Surface In BoundingBox {-1, -1, -132, 1, 12, -108};
cabinet[] = Surface{:};
cabinet[] -= {cut[], woofer[], tweeter[], port[]};
Physical Surface("cabinet") = {cabinet[]};
Physical Surface("woofer") = {woofer[]};
Physical Surface("tweeter") = {tweeter[]};
Physical Surface("port") = {port[]};

Mesh.MeshSizeMax = 30;
Mesh.MeshSizeMin = 8;
Mesh.MeshSizeFromCurvature = 12;
Mesh.ScalingFactor = 0.001;
