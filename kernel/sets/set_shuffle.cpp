#include "sets/on_sets.hpp"
#include "sets/set_graph.hpp"
#include "sets/subset_rule.hpp"
#include "sets/three_words.hpp"

namespace scatfact {
namespace {

int bits_for(const Automaton& set) { return bit_length(set.states() - 1); }

// A member has a field of bits for the state of each set.
class ShuffleSteps {
 public:
  ShuffleSteps(const std::vector<const Automaton*>& sets, Word alphabet) {
    int shift = 0;
    for (const Automaton* set : sets) {
      if (set->length) fields_.push_back({Graph(*set, alphabet), shift, (u64{1} << bits_for(*set)) - 1});
      shift += bits_for(*set);
    }
  }

  void begin_level(size_t) {}
  void close(Members&) {}

  template <class Add>
  void moves(u64 member, Add add) const {
    for (const Field& field : fields_) {
      u32 state = u32(member >> field.shift & field.mask);
      for (auto [rank, target] : field.set.edges(state))
        add(rank, member + (u64{target - state} << field.shift));
    }
  }

 private:
  struct Field {
    Graph set;
    int shift;
    u64 mask;
  };
  Vector<Field> fields_;
};

Automaton shuffle_at_once(const std::vector<const Automaton*>& sets) {
  size_t length = 0;
  for (const Automaton* set : sets) length += set->length;
  Buffer<u32> alphabet = joint_alphabet(sets);
  if (sets.size() == 3 && alphabet.size() <= ThreeWordsRule::kLetters &&
      std::all_of(sets.begin(), sets.end(),
                  [](const Automaton* set) { return ThreeWordsRule::suits(*set); })) {
    ThreeWordsRule rule({*sets[0], alphabet}, {*sets[1], alphabet}, {*sets[2], alphabet}, alphabet);
    return build(rule, length);
  }
  ShuffleSteps steps(sets, alphabet);
  SubsetRule rule(steps, alphabet, Members(1, 0));
  return build(rule, length);
}

}  // namespace

// Three at once is quicker than two and then one. With more, similar words fill the states with members that
// differ only in which word has advanced, so each result is made minimal before the next set joins.
Automaton shuffle_of_sets(const std::vector<const Automaton*>& sets) {
  if (std::any_of(sets.begin(), sets.end(), [](const Automaton* set) { return set->empty(); })) return {};
  size_t done = sets.size() > 2 && bits_for(*sets[0]) + bits_for(*sets[1]) + bits_for(*sets[2]) <= 64 ? 3 : 2;
  Automaton so_far = shuffle_at_once({sets.begin(), sets.begin() + done});
  for (; done < sets.size(); ++done) so_far = shuffle_at_once({&so_far, sets[done]});
  return so_far;
}

}  // namespace scatfact
