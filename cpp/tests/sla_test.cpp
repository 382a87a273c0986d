// The simulator under the sanitizers: with every kind of forcing, the weights must give the mean.
#include <cstdio>

#include "sla/cuts.hpp"
#include "sla/every_site.hpp"
#include "sla/simulator.hpp"

using namespace netnines::sla;

int main() {
  const netnines::ShouldStop never = [] { return false; };
  for (Shape shape : {Shape::kExponential, Shape::kLognormal, Shape::kFixed}) {
    // A cable with slow repairs, beside a backup with quick ones. Both end at a node that can fail.
    const std::vector<Element> elements{{1e-4, 100, shape}, {3e-3, 2, shape}, {1e-6, 5, shape}};
    const Service service({0, 1}, {{0, 1, false}, {0, 1, true}}, {0}, 1, {{2}, {3}, {1}});
    const Model model{service, elements, 730, {0.1, 9}};
    const auto [cuts, missing] = CutSearch(model, 1).run(never);
    const Forcing forcing(model, cuts);
    const Tally tally = Simulator(model, forcing, 2).run(40'000, {0, 9, 730}, never);

    const auto down = [&](int i) { return elements[i].odds() / (1 + elements[i].odds()); };
    const double truth = 730 * (down(2) + (1 - down(2)) * down(0) * down(1));
    const double mean = tally.rows.back()[0] / double(tally.periods);
    const auto plain = EverySite(model, 3).run(100'000, {0, 9, 730}, never);
    const double plain_mean = plain.rows[1][4] / double(plain.periods);
    if (std::abs(plain_mean / truth - 1) > 0.15 || cuts.size() != 2 || missing != 0 ||
        std::abs(mean / truth - 1) > 0.08) {
      std::printf("shape %d: %zu cuts, mean %g for %g\n", int(shape), cuts.size(), mean, truth);
      return 1;
    }
  }
}
