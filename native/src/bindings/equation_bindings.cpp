#include "bindings/call.hpp"
#include "bindings/plans.hpp"
#include "equation/helmholtz_operator.hpp"
#include "equation/potential.hpp"
#include "operator/corrections.hpp"
#include "operator/dense_operator.hpp"

namespace echolu::bindings {
namespace {

Domain domainOf(const Napi::Object& domain) {
  const auto wavenumber = domain.Get("wavenumber").As<Napi::Object>();
  return {{wavenumber.Get("re").As<Napi::Number>(), wavenumber.Get("im").As<Napi::Number>()},
          recordsOf<Coefficients>(domain.Get("coefficients")),
          recordsOf<double>(domain.Get("sides")),
          Image::allOf(recordsOf<Mirror>(domain.Get("mirrors"))),
          {},
          {}};
}

Napi::Value createSurface(const Call& call) {
  const auto rules = call[4].As<Napi::Array>();
  std::vector<Rule> nodeRules;
  for (Index order = 0; order < rules.Length(); ++order) {
    nodeRules.push_back(recordsOf<RulePoint>(rules[order]));
  }
  return call.handle(std::make_shared<Surface>(call.reals(0), recordsOf<RulePoint>(call[1]),
                                               arrayOf<std::uint8_t>(call[2]), call.indices(3),
                                               std::move(nodeRules)));
}

Napi::Value surfaceNodes(const Call& call) {
  const auto surface = call.object<Surface>(0);
  auto nodes = Napi::Object::New(call.env());
  nodes["points"] = call.array<double>(surface->points);
  nodes["normals"] = call.array<double>(surface->normals);
  nodes["weights"] = call.array<double>(surface->weights);
  return nodes;
}

Napi::Value createEquation(const Call& call) {
  const auto given = call[1].As<Napi::Array>();
  std::vector<Domain> domains;
  for (Index domain = 0; domain < given.Length(); ++domain)
    domains.push_back(domainOf(given.Get(domain).As<Napi::Object>()));
  auto surface = call.object<Surface>(0);
  const auto sets = call[3].As<Napi::Array>();
  LocalBlocks local;
  for (Index set = 0; set < sets.Length(); ++set) {
    const auto blocks = sets.Get(set).As<Napi::Object>();
    local.add(*surface, arrayOf<Index>(blocks.Get("rows")), arrayOf<Index>(blocks.Get("columns")),
              arrayOf<double>(blocks.Get("values")));
  }
  return call.handle(std::make_shared<Equation>(std::move(surface), std::move(domains),
                                                plansOf(call[2]), std::move(local)));
}

Napi::Value correctedEntries(const Call& call) {
  const auto equation = call.object<Equation>(0);
  const Corrections<double> near(nearField(*equation), *call.object<Team>(1));
  std::vector<Index> rows;
  std::vector<Index> columns;
  std::vector<Complex> values;
  for (Index row = 0; row < equation->size(); ++row) {
    near.visitRow(row, [&](Index column, Complex value) {
      rows.push_back(row);
      columns.push_back(column);
      values.push_back(row == column ? value + equation->diagonal(row) : value);
    });
  }
  auto entries = Napi::Object::New(call.env());
  entries["rows"] = call.array<Index>(rows);
  entries["columns"] = call.array<Index>(columns);
  entries["values"] = call.array<double>(values);
  return entries;
}

}  // namespace

void defineEquation(Napi::Object exports) {
  define(exports, "createSurface", createSurface);
  define(exports, "surfaceNodes", surfaceNodes);
  define(exports, "createEquation", createEquation);
  define(exports, "createOperator", [](const Call& call) {
    return call.handle<Operator>(
        std::make_shared<HelmholtzOperator>(call.object<Equation>(0), call.flag(1)));
  });
  define(exports, "createDenseOperator", [](const Call& call) {
    const std::vector<Point> points = recordsOf<Point>(call[0]);
    return call.handle<Operator>(
        std::make_shared<DenseOperator>(points, call.columns(1, points.size())));
  });
  define(exports, "evaluateField", [](const Call& call) {
    const auto equation = call.object<Equation>(0);
    return call.entries(evaluatePotential(*equation, Targets::inSpace(*equation, call.reals(2)),
                                          call.columns(3, equation->size()), call.number(4),
                                          *call.object<Team>(1)));
  });
  define(exports, "sumRows", [](const Call& call) {
    const auto equation = call.object<Equation>(0);
    return call.array<double>(
        sumRows(*equation, call.reals(2), call.complexes(3), *call.object<Team>(1)));
  });
  define(exports, "correctedEntries", correctedEntries);
}

}  // namespace echolu::bindings
