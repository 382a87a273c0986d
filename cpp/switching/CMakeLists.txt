netnines_extension(_switching engine/switching bindings.cpp)
