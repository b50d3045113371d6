#pragma once

#include <cstddef>
#include <cstdint>

namespace rhoscope::kit {

// The loops that a dense update and a patch search spend their time in, with the widest vector instructions that the
// machine has. Matrices are stored by columns. A BLAS packs its operands and takes a lock at each call, which at the
// sizes of one update costs as much as the arithmetic; docs/benchmarks.md has the comparison.

/// The kernels work in whole blocks of this many rows and columns, so there must be room up to the next multiple.
inline constexpr std::ptrdiff_t kernelBlock = 8;

constexpr std::ptrdiff_t padded(std::ptrdiff_t size)
{
    return (size + kernelBlock - 1) / kernelBlock * kernelBlock;
}

/// The lower triangle of C -= U V', for C of `size` squared, and U and V of `size` by `depth` with zeros in the rows
/// that pad them. Elements just above the diagonal are overwritten.
void subtractLowerProduct(double* C, std::ptrdiff_t strideOfC, std::ptrdiff_t size, const double* U, const double* V,
                          std::ptrdiff_t stride, std::ptrdiff_t depth);

/// sum = weights[0] * columns[0] + weights[1] * columns[1] + ... It may be one of the columns.
void combineColumns(double* sum, std::ptrdiff_t size, const double* const* columns, const double* weights,
                    std::ptrdiff_t count);

inline constexpr int patchRow = 16;

struct PatchSums {
    int product;
    int sum;
    int squares;
};

/// Of a square of grey levels, and of their products with `values`. Both are read in rows of patchRow, of which the
/// first `side` count.
PatchSums sumPatch(const std::uint8_t* grey, std::ptrdiff_t stride, const std::int16_t* values, int side);

/// For tests: no kernel will use vectors of more doubles than this, which is 2, 4 or 8.
void limitLanes(std::ptrdiff_t most);

} // namespace rhoscope::kit
