// Half of a two-way vented loudspeaker, 130 mm wide, 220 mm high and 150 mm deep, that faces +x.
// Millimetres. The middle of its tweeter is at the origin, and it is cut along y = 0.
SetFactory("OpenCASCADE");

Box(1) = {-150, 0, -170, 150, 65, 220};
// The woofer is a cone 70 mm across, and the tweeter a dome 25 mm across and 5 mm high.
Cone(2) = {0, 0, -70, -12, 0, 0, 35, 12};
BooleanDifference(3) = { Volume{1}; Delete; } { Volume{2}; Delete; };
Sphere(6) = {-13.125, 0, 0, 18.125};
Box(7) = {0, 0, -20, 10, 20, 40};
BooleanIntersection(4) = { Volume{6}; Delete; } { Volume{7}; Delete; };
BooleanUnion(5) = { Volume{3}; Delete; } { Volume{4}; Delete; };

// The mouth of the port is a face of its own, 26 mm across, flush with the front.
port = news;
Disk(port) = {0, 0, 0, 13};
Rotate {{0, 1, 0}, {0, 0, 0}, Pi / 2} { Surface{port}; }
Translate {0, 0, -138} { Surface{port}; }
half() = BooleanIntersection { Surface{port}; Delete; } { Volume{5}; };
BooleanFragments { Volume{5}; Delete; } { Surface{half()}; Delete; }
