// The rule whose diagram gives the chance of every set of nodes to be just those that are served.
//
// As a node enters the frontier, one more step guesses whether it will be served ("up") or not. A
// path ends in kFails once a guess proves wrong: a link that is up joins a served node to one that
// is not, or a served part leaves without the source. Each set of failures has one right guess.
// So the state needs no count of customers, and one diagram serves every size.
// The links must be undirected.
#pragma once

#include <algorithm>
#include <utility>

#include "customers/draws.hpp"
#include "sweep/rules/risks.hpp"

namespace netnines {

class ServedSites {
 public:
  ServedSites(const Graph& graph, const std::vector<int>& link_order)
      : schedule_(graph, link_order),
        guesses_(graph, schedule_, all_but_the_source(graph)),
        label_words_((schedule_.node_slots + 7) / 8),
        risks_(64 * label_words_) {}

  size_t words() const { return label_words_ + (schedule_.risk_slots + 63) / 64; }
  std::vector<int> elements() const { return guesses_.elements; }
  void start(Word*) const {}

  // The node that a step guesses about, or -1.
  int guessed_at(size_t index) const {
    const Stage& stage = guesses_.stages[index];
    for (const End& end : schedule_.steps[stage.step].ends)
      if (end.slot == stage.drawn_slot) return end.node;
    return -1;
  }

 private:
  // A byte for each slot. A served part without the source is labelled by its lowest slot.
  using Label = unsigned char;
  static constexpr Label kCutOff = 0, kWithSource = 1, kFirstPart = 2;

 public:
  class Cursor {
   public:
    explicit Cursor(const ServedSites& rule) : rule_(rule), slots_(rule.schedule_.node_slots) {}

    void move_to(size_t index) {
      stage_ = rule_.guesses_.stages[index];
      step_ = &rule_.schedule_.steps[stage_.step];
      is_last_ = index + 1 == rule_.guesses_.stages.size();
    }

    template <size_t N>
    Branches branch(const Word* state, Word* up, Word* down) const {
      const size_t words = rule_.words();
      if (step_->opens >= 0) return rule_.risks_.decide<N>(*step_, state, up, down, words);
      copy_state<N>(state, down, words);
      if (stage_.drawn_slot >= 0) {
        copy_state<N>(state, up, words);
        labels(up)[stage_.drawn_slot] = Label(kFirstPart + stage_.drawn_slot);
        return {kOpen, kOpen, false};
      }
      const bool cut = rule_.risks_.apply<N>(*step_, down);
      for (const End& end : step_->ends)
        if (end.enters && end.terminal) labels(down)[end.slot] = kWithSource;
      const Label u = labels(down)[step_->ends[0].slot], v = labels(down)[step_->ends[1].slot];
      if (cut || u == v) return Branches::either_way(finish(labels(down)));
      copy_state<N>(down, up, words);
      if (u == kCutOff || v == kCutOff) return {kFails, finish(labels(down)), false};
      std::replace(labels(up), labels(up) + slots_, std::max(u, v), std::min(u, v));
      return {finish(labels(up)), finish(labels(down)), false};
    }

   private:
    static Label* labels(Word* state) { return reinterpret_cast<Label*>(state); }

    // Lets the finished nodes leave.
    Outcome finish(Label* first) const {
      Label* const last = first + slots_;
      for (const End& end : step_->ends) {
        if (!end.leaves) continue;
        const Label part = std::exchange(first[end.slot], kCutOff);
        if (part < kFirstPart) continue;
        Label* const lowest = std::find(first, last, part);
        if (lowest == last) return kFails;
        std::replace(lowest, last, part, Label(kFirstPart + (lowest - first)));
      }
      return is_last_ ? kWorks : kOpen;
    }

    const ServedSites& rule_;
    const size_t slots_;
    Stage stage_{0};
    const Step* step_ = nullptr;
    bool is_last_ = false;
  };

  Cursor cursor() const {
    Graph::require(schedule_.node_slots < 256 - kFirstPart);
    return Cursor(*this);
  }

 private:
  static std::vector<double> all_but_the_source(const Graph& graph) {
    Graph::require(graph.terminals.size() == 1);
    std::vector<double> guessed(graph.nodes, 1);
    guessed[size_t(graph.terminals[0])] = 0;
    return guessed;
  }

  Schedule schedule_;
  Draws guesses_;
  size_t label_words_;
  RiskBits risks_;
};

}  // namespace netnines
