#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include "switching/search.hpp"

namespace nb = nanobind;
using namespace netnines;

namespace {

template <class T>
using Array = nb::ndarray<T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<T> span_of(const Array<T>& array) {
  return {array.data(), array.size()};
}

}  // namespace

NB_MODULE(_switching, m) {
  m.def("label_components",
        [](Array<const Index> tails, Array<const Index> heads, Array<Index> labels) {
          return switching::label_components(span_of(tails), span_of(heads), span_of(labels));
        });
  m.def("depth_first", [](Array<const Index> tails, Array<const Index> heads, Array<Index> order,
                          Array<Index> parents, Array<bool> hangs) {
    return switching::depth_first(span_of(tails), span_of(heads), span_of(order), span_of(parents),
                                  span_of(hangs));
  });
}
