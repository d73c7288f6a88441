#pragma once

#include <span>
#include <vector>

#include "simd/dispatch.hpp"
#include "surface/point_index.hpp"

namespace echolu {

// A plane on which one coordinate is constant. A field is even across it with a sign of +1, and
// odd with −1.
struct Mirror {
  double axis = 0;
  double offset = 0;
  double sign = 1;
};

// The reflection in some of a set of mirrors at right angles. The default is the identity.
class Image {
 public:
  // Every image, the identity first. The kernel is the sum of sign × G(Rx, y) over them.
  static std::vector<Image> allOf(std::span<const Mirror> mirrors) {
    std::vector<Image> images(1);
    for (const Mirror& mirror : mirrors) {
      const Point across{mirror.axis == 0 ? 2.0 : 0, mirror.axis == 1 ? 2.0 : 0,
                         mirror.axis == 2 ? 2.0 : 0};
      for (Image image : std::vector(images)) {
        image.flips_ = image.flips_ - across;
        image.shift_ = image.shift_ + across * mirror.offset;
        image.sign_ *= mirror.sign;
        images.push_back(image);
      }
    }
    return images;
  }

  [[nodiscard]] Point of(Point point) const { return turned(point) + shift_; }

  // Its coefficients take the sign.
  [[nodiscard]] simd::Node of(simd::Node node) const {
    of(Point::at(node.position)).storeTo(node.position);
    turned(Point::at(node.normal)).storeTo(node.normal);
    for (simd::Scalar* part : {&node.a, &node.b, &node.c, &node.d})
      *part = {sign_ * part->re, sign_ * part->im};
    return node;
  }

  [[nodiscard]] std::vector<simd::Node> of(std::span<const simd::Node> nodes) const {
    std::vector<simd::Node> images;
    images.reserve(nodes.size());
    for (const simd::Node& node : nodes) images.push_back(of(node));
    return images;
  }

  [[nodiscard]] PointIndex::Branch of(PointIndex::Branch box) const {
    const Point centre = of(box.centre());
    const Point half = (box.high - box.low) * 0.5;
    box.low = centre - half;
    box.high = centre + half;
    return box;
  }

 private:
  [[nodiscard]] Point turned(Point vector) const {
    return {flips_.x * vector.x, flips_.y * vector.y, flips_.z * vector.z};
  }

  Point flips_{1, 1, 1};
  Point shift_;
  double sign_ = 1;
};

}  // namespace echolu
