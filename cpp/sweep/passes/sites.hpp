// The backward pass that gives every node's chance to be cut off from one source.
//
// The sweep has the source as its only terminal, so it ends a state only when the source's part
// closes. Going back, each state gets a value for each of its other parts: the chance that the
// part never joins the source. A node's answer is the sum of weight times value where it enters.
#pragma once

#include "common/workers.hpp"
#include "sweep/core/diagram.hpp"
#include "sweep/passes/importance.hpp"
#include "sweep/passes/slopes.hpp"
#include "sweep/rules/connectivity.hpp"

namespace netnines {

// With SlopedWeights each number has its slope, which gives the nodes' outages too.
template <class Weights = PlainWeights>
class SitePass {
 public:
  using Number = typename Weights::Number;

  // The chance that a node is proved to be cut off, and the chance that the cap left it in doubt.
  struct Site {
    Number lower{}, doubt{};
  };

  // `own_risks` has each node's risk of failing itself, or -1. Answers assume that it does not.
  SitePass(const Connectivity& rule, const Diagram& diagram, const std::vector<int>& own_risks,
           const Settings& settings)
      : SitePass(rule, diagram, Weights(diagram), own_risks, settings) {}

  SitePass(const Connectivity& rule, const Diagram& diagram, Weights weights,
           const std::vector<int>& own_risks, const Settings& settings)
      : rule_(rule),
        diagram_(diagram),
        weights_(std::move(weights)),
        own_risks_(own_risks),
        result_(own_risks.size()),
        stop_(settings),
        workers_(settings.threads) {
    for (size_t slot = 0; slot < rule.schedule().node_slots; ++slot)
      places_.push_back(rule.place(int(slot)));
  }

  std::vector<Site> run() {
    const auto& steps = rule_.schedule().steps;
    for (size_t index = steps.size(); index-- > 0;) {
      const Step& step = steps[index];
      cursor_.move_to(index);
      if (step.opens < 0)
        for (const End& end : step.ends) hold(end.slot, !end.enters);
      const bool stopped = stop_.expired(1);
      if (!stopped && index < diagram_.layers.size() && diagram_.layers[index].states) {
        pass_over(index, step);
      } else if (step.opens < 0) {
        for (const End& end : step.ends)
          if (end.enters && !end.terminal)
            result_.at(size_t(end.node)) = stopped ? Site{{}, Number{1}}
                                                   : Site{weights_.failed_before(steps.size()),
                                                          weights_.dropped_before(steps.size())};
      }
    }
    return result_;
  }

 private:
  struct PartValue {
    Number cut_off, dropped;
    int slot;
  };

  static constexpr size_t kChunk = 1024;

  // One thread's share of a layer: its states' values (a dropped state has none), and their sums.
  struct alignas(64) Chunk {
    std::array<std::uint32_t, kChunk + 1> starts{};
    std::vector<PartValue> values;
    std::array<PartValue, 2> entering{};
    Number dropped{};
  };

  void hold(int slot, bool held) {
    const auto place = places_[size_t(slot)];
    held_[place.word] = (held_[place.word] & ~(Word(1) << place.shift)) | Word(held) << place.shift;
  }

  // `leaving` has the slots of the nodes that leave in this step.
  template <size_t N>
  NETNINES_INLINE PartValue value_in(Child child, const Word* joined, int slot,
                                     std::array<int, 2> leaving) const {
    const Word label = rule_.label<N>(joined, places_[size_t(slot)]);
    if (label & 1) return {{}, {}, slot};
    const int part = int(label >> 1);
    if (child == kFails || part == leaving[0] || part == leaving[1]) return {Number{1}, {}, slot};
    const size_t state = child - kFirstState;
    if (state < next_size_) {
      const Chunk& chunk = next_[state / kChunk];
      for (size_t i = chunk.starts[state % kChunk]; i < chunk.starts[state % kChunk + 1]; ++i)
        if (chunk.values[i].slot == part) return chunk.values[i];
    }
    return {{}, Number{1}, slot};
  }

  void pass_over(size_t at, const Step& step) {
    const StoredLayer& layer = diagram_.layers[at];
    const size_t chunks = (layer.size + kChunk - 1) / kChunk;
    if (here_.size() < chunks) here_.resize(chunks);
    workers_.run(chunks, [&](size_t chunk, size_t) {
      if (rule_.words() == 1) return fill<1>(chunk, at, step);
      rule_.words() == 2 ? fill<2>(chunk, at, step) : fill<0>(chunk, at, step);
    });
    for (size_t side = 0; side < 2; ++side) {
      const End& end = step.ends[side];
      if (!end.enters || end.terminal) continue;
      const int own = own_risks_.at(size_t(end.node));
      const Number up = own < 0 ? Number{1} : weights_.up(links_ + size_t(own));
      Number lower = weights_.failed_before(at), doubt = weights_.dropped_before(at);
      for (size_t chunk = 0; chunk < chunks; ++chunk) {
        lower += here_[chunk].entering[side].cut_off / up;
        doubt += here_[chunk].dropped + here_[chunk].entering[side].dropped;
      }
      result_[size_t(end.node)] = {lower, doubt / up};
    }
    std::swap(here_, next_);
    next_size_ = layer.size;
  }

  template <size_t N>
  void fill(size_t number, size_t at, const Step& step) {
    const StoredLayer& layer = diagram_.layers[at];
    const size_t words = length<N>(rule_.words());
    const Chance chance = diagram_.chances[size_t(step.element)];
    std::array<int, 2> own_slots = {-1, -1}, leaving = {-1, -1};
    for (size_t side = 0; side < 2; ++side) {
      if (step.ends[side].leaves) leaving[side] = step.ends[side].slot;
      for (const RiskUse& use : step.risks)
        if (use.risk == own_risks_.at(size_t(step.ends[side].node))) own_slots[side] = use.slot;
    }
    Chunk& chunk = here_[number];
    chunk.values.clear();
    chunk.entering = {};
    chunk.dropped = {};
    std::vector<Word> children(2 * words);

    const size_t first = number * kChunk, last = std::min(first + kChunk, layer.size);
    for (size_t index = first; index < last;
         chunk.starts[++index - first] = std::uint32_t(chunk.values.size())) {
      const Child up_child = layer.children[2 * index], down_child = layer.children[2 * index + 1];
      if (up_child == kDropped) {
        chunk.dropped += weights_.weight(at, index);
        continue;
      }
      const Word* state = &layer.states[index * words];
      const Word *up = state, *down = state;
      if (step.opens < 0) {
        down = &children[words];
        up = cursor_.join<N>(state, &children[0], &children[words]).changes ? &children[0] : down;
      }
      auto value_of = [&](int slot) -> PartValue {
        // A branch that cannot happen was not followed, so its child says nothing.
        const PartValue a = chance.up > 0 ? value_in<N>(up_child, up, slot, leaving) : PartValue{};
        const PartValue b =
            chance.down > 0 ? value_in<N>(down_child, down, slot, leaving) : PartValue{};
        return {weights_.mix(size_t(step.element), a.cut_off, b.cut_off),
                weights_.mix(size_t(step.element), a.dropped, b.dropped), slot};
      };
      rule_.each_unmarked_part(state, held_.data(),
                               [&](int slot) { chunk.values.push_back(value_of(slot)); });
      for (size_t side = 0; side < 2; ++side) {
        if (!step.ends[side].enters) continue;
        if (own_slots[side] >= 0 && rule_.risks().is_down<N>(state, own_slots[side])) continue;
        const PartValue value = value_of(step.ends[side].slot);
        chunk.entering[side].cut_off += weights_.weight(at, index) * value.cut_off;
        chunk.entering[side].dropped += weights_.weight(at, index) * value.dropped;
      }
    }
  }

  const Connectivity& rule_;
  const Diagram& diagram_;
  const Weights weights_;
  const std::vector<int>& own_risks_;
  std::vector<Site> result_;
  Connectivity::Cursor cursor_ = rule_.cursor();
  const size_t links_ =
      size_t(std::count_if(rule_.schedule().steps.begin(), rule_.schedule().steps.end(),
                           [](const Step& step) { return step.opens == -1; }));
  std::vector<Connectivity::Place> places_;
  std::vector<Word> held_ = std::vector<Word>(rule_.words());
  std::vector<Chunk> here_, next_;
  size_t next_size_ = 0;
  StopCheck stop_;
  Workers workers_;
};

// Bounds on each node's chance to be cut off.
inline std::vector<Interval> site_chances(const Connectivity& rule, const Diagram& diagram,
                                          const std::vector<int>& own_risks,
                                          const Settings& settings) {
  std::vector<Interval> chances;
  for (auto [lower, doubt] : SitePass<>(rule, diagram, own_risks, settings).run())
    chances.push_back({lower, lower + doubt});
  return chances;
}

// The same, then bounds on how often each is cut off. Let D be the states in doubt, of which some
// part is cut off too. Failures leave that part at no more than P(D) times the sum of the failure
// rates, and it is left by repairs no more often than D is, which bounds its slope from both sides.
inline std::pair<std::vector<Interval>, std::vector<Interval>> site_outages(
    const Connectivity& rule, const Diagram& diagram, const std::vector<int>& own_risks,
    const std::vector<double>& frequencies, const Settings& settings) {
  double rates = 0, most = 0;
  for (size_t element = 0; element < diagram.chances.size(); ++element) {
    if (frequencies.at(element) > 0) rates += frequencies[element] / diagram.chances[element].up;
    most += frequencies[element];
  }
  std::vector<Interval> chances, outages;
  SitePass pass(rule, diagram, SlopedWeights(diagram, frequencies), own_risks, settings);
  for (auto [lower, doubt] : pass.run()) {
    chances.push_back({lower.value, lower.value + doubt.value});
    const double slack = rates * doubt.value;
    outages.push_back({std::clamp(lower.slope - slack, 0.0, most),
                       std::clamp(lower.slope + doubt.slope + slack, 0.0, most)});
  }
  return {chances, outages};
}

}  // namespace netnines
