netnines_extension(_protect planning/protect bindings.cpp)
