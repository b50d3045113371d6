#include "paper.h"

#include "rhoscope/document/examples.h"

namespace rhoscope {

Setup Press::example(const QString& name)
{
    const std::vector<Example> all = Example::all();
    return std::ranges::find(all, name, &Example::name)->document.setup;
}

const std::vector<Paper>& papers()
{
    static const std::vector<Paper> all{{"parsley-julier", makeParsleyJulier}, {"tully", makeTully}};
    return all;
}

} // namespace rhoscope
