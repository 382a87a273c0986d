// Between columns and records, with no call of Python code for each row.
#include <nanobind/nanobind.h>
#include <structmember.h>

#include <cstring>
#include <vector>

namespace nb = nanobind;

namespace {

PyTypeObject* as_type(nb::handle kind) { return reinterpret_cast<PyTypeObject*>(kind.ptr()); }

// Where the instances of a class keep a slot, its own or its base's; 0 if it has none so named.
Py_ssize_t offset_of(nb::handle kind, const nb::str& name) {
  if (!(PyType_GetFlags(as_type(kind)) & Py_TPFLAGS_HEAPTYPE)) return 0;
  auto* member = static_cast<const PyMemberDef*>(PyType_GetSlot(as_type(kind), Py_tp_members));
  for (const char* const wanted = name.c_str(); member && member->name; ++member)
    if (member->type == T_OBJECT_EX && !std::strcmp(member->name, wanted)) return member->offset;
  return offset_of(static_cast<PyObject*>(PyType_GetSlot(as_type(kind), Py_tp_base)), name);
}

PyObject*& slot_at(nb::handle record, Py_ssize_t offset) {
  return *reinterpret_cast<PyObject**>(reinterpret_cast<char*>(record.ptr()) + offset);
}

// One slot of a record, and what fills it: a column's iterator, or else one value for all.
struct Field {
  Py_ssize_t offset;
  nb::object column, fallback;

  void fill(nb::handle record) const {
    nb::object value = column ? nb::steal(PyIter_Next(column.ptr())) : fallback;
    if (!value && !PyErr_Occurred()) throw nb::value_error("a column is too short");
    if (!value) throw nb::python_error();
    slot_at(record, offset) = value.release().ptr();
  }
};

std::vector<Field> fields_of(nb::handle kind, nb::handle slots, const nb::dict& columns) {
  std::vector<Field> fields;
  size_t given = 0;
  for (nb::handle each : slots) {
    const auto slot = nb::cast<nb::tuple>(each);
    const auto name = nb::cast<nb::str>(slot[0]);
    Field field{offset_of(kind, name), {}, {}};
    if (!field.offset) throw nb::type_error("a record's fields must be slots");
    if (columns.contains(name))
      field.column = nb::iter(columns[name]), ++given;
    else if (slot.size() > 1)
      field.fallback = slot[1];
    else
      throw nb::type_error(nb::str("a record needs {}").format(name).c_str());
    fields.push_back(std::move(field));
  }
  if (given != columns.size()) throw nb::type_error("a column is no field of the record");
  return fields;
}

nb::list records(const nb::type_object& kind, size_t count, nb::handle slots,
                 const nb::dict& columns) {
  const std::vector<Field> fields = fields_of(kind, slots, columns);
  const bool collected = PyType_IS_GC(as_type(kind));
  nb::list made;
  for (size_t row = 0; row < count; ++row) {
    const nb::object record = nb::steal(PyType_GenericAlloc(as_type(kind), 0));
    if (!record) throw nb::python_error();
    // A frozen record of older, immutable values is in no cycle: the collector need not visit it.
    if (collected) PyObject_GC_UnTrack(record.ptr());
    for (const Field& field : fields) field.fill(record);
    made.append(record);
  }
  return made;
}

nb::list column(const nb::iterable& records, const nb::str& name) {
  nb::list values;
  nb::object kind;
  Py_ssize_t offset = 0;
  for (nb::handle record : records) {
    if (!record.type().is(kind)) offset = offset_of(kind = nb::borrow(record.type()), name);
    if (const nb::handle value = offset ? slot_at(record, offset) : nullptr)
      values.append(value);
    else
      values.append(nb::getattr(record, name));
  }
  return values;
}

nb::list tuples(const nb::type_object& kind, const nb::iterable& rows) {
  if (!PyType_IsSubtype(as_type(kind), &PyTuple_Type)) throw nb::type_error("not a kind of tuple");
  const auto make = reinterpret_cast<newfunc>(PyType_GetSlot(&PyTuple_Type, Py_tp_new));
  nb::list made;
  for (nb::handle row : rows) {
    const nb::object tuple = nb::steal(make(as_type(kind), nb::make_tuple(row).ptr(), nullptr));
    if (!tuple) throw nb::python_error();
    // The collector would never find out that a named tuple of numbers is in no cycle.
    bool plain = true;
    for (nb::handle item : nb::borrow<nb::tuple>(tuple))
      plain &= !PyType_IS_GC(Py_TYPE(item.ptr()));
    if (plain) PyObject_GC_UnTrack(tuple.ptr());
    made.append(tuple);
  }
  return made;
}

// A view of a graph has mappings that are no dicts.
nb::dict as_dict(nb::handle mapping) {
  if (PyDict_CheckExact(mapping.ptr())) return nb::borrow<nb::dict>(mapping);
  return nb::borrow<nb::dict>(nb::handle(reinterpret_cast<PyObject*>(&PyDict_Type))(mapping));
}

nb::tuple links(const nb::iterable& adjacency, const nb::dict& names, bool directed,
                bool parallel) {
  const auto waiting = nb::borrow<nb::dict>(names.attr("copy")());
  nb::list sources, targets, attributes;
  for (nb::handle each : adjacency) {
    const nb::object node = each[0], around = each[1], source = names[node];
    for (auto [other, data] : as_dict(around)) {
      const nb::object target = nb::borrow(PyDict_GetItemWithError(waiting.ptr(), other.ptr()));
      if (!target && PyErr_Occurred()) throw nb::python_error();
      if (!target) continue;
      auto add = [&](nb::handle link) {
        sources.append(source), targets.append(target), attributes.append(link);
      };
      if (!parallel)
        add(data);
      else
        for (auto link : as_dict(data)) add(link.second);
    }
    if (!directed) nb::del(waiting[node]);
  }
  return nb::make_tuple(sources, targets, attributes);
}

}  // namespace

NB_MODULE(_bulk, m) {
  m.def("records", &records);
  m.def("column", &column);
  m.def("tuples", &tuples);
  m.def("links", &links);
}
