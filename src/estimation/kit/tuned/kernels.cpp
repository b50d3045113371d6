#include "rhoscope/estimation/kernels.h"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace rhoscope::kit {

// No Eigen and no standard template is used here: the linker would keep one copy of such a function, and it might be
// the one with instructions that this machine lacks.
namespace {

using Size = std::ptrdiff_t;
using Lanes2 [[gnu::vector_size(16), gnu::aligned(8)]] = double;
using Lanes4 [[gnu::vector_size(32), gnu::aligned(8)]] = double;
using Lanes8 [[gnu::vector_size(64), gnu::aligned(8)]] = double;

// A template argument would lose the alignment, so each type travels inside a struct.
struct Narrow {
    using Lanes = Lanes2;
    static constexpr Size width = 2;
    static constexpr Size tileColumns = 4;
};
struct Medium {
    using Lanes = Lanes4;
    static constexpr Size width = 4;
    static constexpr Size tileColumns = 4;
};
struct Wide {
    using Lanes = Lanes8;
    static constexpr Size width = 8;
    static constexpr Size tileColumns = 8;
};

/// A tile of C stays in registers while the columns of U and V pass by.
template <typename Unit, Size Rows>
[[gnu::always_inline]] inline void subtractTile(double* C, Size strideOfC, const double* U, const double* V,
                                                Size stride, Size depth)
{
    using Lanes = typename Unit::Lanes;
    Lanes tile[Unit::tileColumns][Rows];
#pragma GCC unroll 8
    for (Size j = 0; j < Unit::tileColumns; ++j)
#pragma GCC unroll 3
        for (Size i = 0; i < Rows; ++i)
            tile[j][i] = reinterpret_cast<const Lanes*>(C + j * strideOfC)[i];

    for (Size k = 0; k < depth; ++k, U += stride, V += stride)
#pragma GCC unroll 8
        for (Size j = 0; j < Unit::tileColumns; ++j)
#pragma GCC unroll 3
            for (Size i = 0; i < Rows; ++i)
                tile[j][i] -= reinterpret_cast<const Lanes*>(U)[i] * V[j];

#pragma GCC unroll 8
    for (Size j = 0; j < Unit::tileColumns; ++j)
#pragma GCC unroll 3
        for (Size i = 0; i < Rows; ++i)
            reinterpret_cast<Lanes*>(C + j * strideOfC)[i] = tile[j][i];
}

template <typename Unit>
[[gnu::always_inline]] inline void subtractWith(double* C, Size strideOfC, Size size, const double* U, const double* V,
                                                Size stride, Size depth)
{
    for (Size j = 0; j < size; j += Unit::tileColumns) {
        double* column = C + j * strideOfC;
        Size i = j;
        for (; size - i > 2 * Unit::width; i += 3 * Unit::width)
            subtractTile<Unit, 3>(column + i, strideOfC, U + i, V + j, stride, depth);
        if (size - i > Unit::width)
            subtractTile<Unit, 2>(column + i, strideOfC, U + i, V + j, stride, depth);
        else if (size > i)
            subtractTile<Unit, 1>(column + i, strideOfC, U + i, V + j, stride, depth);
    }
}

template <typename Unit, Size Rows>
[[gnu::always_inline]] inline void combineRows(double* sum, Size first, const double* const* columns,
                                               const double* weights, Size count)
{
    using Lanes = typename Unit::Lanes;
    Lanes tile[Rows] = {};
    for (Size k = 0; k < count; ++k)
#pragma GCC unroll 8
        for (Size i = 0; i < Rows; ++i)
            tile[i] += reinterpret_cast<const Lanes*>(columns[k] + first)[i] * weights[k];
#pragma GCC unroll 8
    for (Size i = 0; i < Rows; ++i)
        reinterpret_cast<Lanes*>(sum + first)[i] = tile[i];
}

template <typename Unit>
[[gnu::always_inline]] inline void combineWith(double* sum, Size size, const double* const* columns,
                                               const double* weights, Size count)
{
    Size i = 0;
    const Size whole = padded(size);
    for (; whole - i >= 8 * Unit::width; i += 8 * Unit::width)
        combineRows<Unit, 8>(sum, i, columns, weights, count);
    if (whole - i >= 4 * Unit::width) {
        combineRows<Unit, 4>(sum, i, columns, weights, count);
        i += 4 * Unit::width;
    }
    if (whole - i >= 2 * Unit::width) {
        combineRows<Unit, 2>(sum, i, columns, weights, count);
        i += 2 * Unit::width;
    }
    if (whole > i)
        combineRows<Unit, 1>(sum, i, columns, weights, count);
}

#ifdef __x86_64__
template <typename... Arguments>
[[gnu::target("avx512f")]] void subtractWide(Arguments... arguments)
{
    subtractWith<Wide>(arguments...);
}

template <typename... Arguments>
[[gnu::target("avx2,fma")]] void subtractMedium(Arguments... arguments)
{
    subtractWith<Medium>(arguments...);
}

template <typename... Arguments>
[[gnu::target("avx512f")]] void combineWide(Arguments... arguments)
{
    combineWith<Wide>(arguments...);
}

template <typename... Arguments>
[[gnu::target("avx2,fma")]] void combineMedium(Arguments... arguments)
{
    combineWith<Medium>(arguments...);
}
#endif

#ifdef __x86_64__
[[gnu::target("avx2")]] PatchSums sumPatchMedium(const std::uint8_t* grey, Size stride, const std::int16_t* values,
                                                 int side)
{
    using Sums [[gnu::vector_size(32)]] = int;
    const __m256i mask = _mm256_cmpgt_epi16(_mm256_set1_epi16(static_cast<short>(side)),
                                            _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
    Sums product{};
    Sums sum{};
    Sums squares{};
    for (int line = 0; line < side; ++line, grey += stride, values += patchRow) {
        const __m256i row = mask & _mm256_cvtepu8_epi16(_mm_loadu_si128(reinterpret_cast<const __m128i*>(grey)));
        product += Sums(_mm256_madd_epi16(row, _mm256_loadu_si256(reinterpret_cast<const __m256i*>(values))));
        sum -= Sums(_mm256_madd_epi16(row, mask));
        squares += Sums(_mm256_madd_epi16(row, row));
    }
    const auto both = Sums(_mm256_hadd_epi32(_mm256_hadd_epi32(__m256i(product), __m256i(sum)),
                                             _mm256_hadd_epi32(__m256i(squares), __m256i(squares))));
    return {both[0] + both[4], both[1] + both[5], both[2] + both[6]};
}
#endif

Size widestLanes() noexcept
{
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f"))
        return Wide::width;
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return Medium::width;
#endif
    return Narrow::width;
}

Size lanes = widestLanes();

void subtractPanel(double* C, Size strideOfC, Size size, const double* U, const double* V, Size stride, Size depth)
{
#ifdef __x86_64__
    if (lanes == Wide::width)
        return subtractWide(C, strideOfC, size, U, V, stride, depth);
    if (lanes == Medium::width)
        return subtractMedium(C, strideOfC, size, U, V, stride, depth);
#endif
    subtractWith<Narrow>(C, strideOfC, size, U, V, stride, depth);
}

} // namespace

void limitLanes(std::ptrdiff_t most)
{
    lanes = most < widestLanes() ? most : widestLanes();
}

void subtractLowerProduct(double* C, std::ptrdiff_t strideOfC, std::ptrdiff_t size, const double* U, const double* V,
                          std::ptrdiff_t stride, std::ptrdiff_t depth)
{
    // More columns at a time would not stay in the cache. The sums keep their order.
    constexpr std::ptrdiff_t mostDepth = 48;
    for (; depth > 0; depth -= mostDepth, U += mostDepth * stride, V += mostDepth * stride)
        subtractPanel(C, strideOfC, size, U, V, stride, depth < mostDepth ? depth : mostDepth);
}

void combineColumns(double* sum, std::ptrdiff_t size, const double* const* columns, const double* weights,
                    std::ptrdiff_t count)
{
#ifdef __x86_64__
    if (lanes == Wide::width)
        return combineWide(sum, size, columns, weights, count);
    if (lanes == Medium::width)
        return combineMedium(sum, size, columns, weights, count);
#endif
    combineWith<Narrow>(sum, size, columns, weights, count);
}

PatchSums sumPatch(const std::uint8_t* grey, std::ptrdiff_t stride, const std::int16_t* values, int side)
{
#ifdef __x86_64__
    if (lanes >= Medium::width)
        return sumPatchMedium(grey, stride, values, side);
#endif
    PatchSums sums{};
    for (int line = 0; line < side; ++line, grey += stride, values += patchRow) {
        for (int i = 0; i < side; ++i) {
            sums.product += grey[i] * values[i];
            sums.sum += grey[i];
            sums.squares += grey[i] * grey[i];
        }
    }
    return sums;
}

} // namespace rhoscope::kit
