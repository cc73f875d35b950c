// A square table of costs, held row by row. Its cells are not initialised.
#pragma once

#include <memory>

#include "core/types.h"

namespace directed {

class Matrix {
public:
    explicit Matrix(int size) : size_(size), cells_(new Cost[size_ * size_]) {}

    int size() const { return static_cast<int>(size_); }
    Cost* operator[](Stop row) { return &cells_[row * size_]; }
    const Cost* operator[](Stop row) const { return &cells_[row * size_]; }

private:
    std::ptrdiff_t size_;
    std::unique_ptr<Cost[]> cells_;
};

}  // namespace directed
