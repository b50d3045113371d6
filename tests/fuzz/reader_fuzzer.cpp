#include "samples.h"

/// The environment variable RHOSCOPE_SAMPLE names the file of tests/samples that the data stand in for.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size)
{
    static const rhoscope::test::Samples samples(RHOSCOPE_SAMPLES);
    try {
        samples.read(qEnvironmentVariable("RHOSCOPE_SAMPLE"),
                     {reinterpret_cast<const char*>(data), static_cast<qsizetype>(size)});
    } catch (const rhoscope::InputError&) {
    }
    return 0;
}
