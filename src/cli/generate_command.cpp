#include "commands.h"
#include "options.h"
#include "rhoscope/core/error.h"
#include "rhoscope/scene/hard_scene.h"
#include "rhoscope/text/file.h"

namespace rhoscope::cli {

void execute(const GenerateRequest& request)
{
    const QString output = QString::fromStdString(request.output);
    if (!output.endsWith(".rscene", Qt::CaseInsensitive))
        throw InputError({output}, "a hard scene comes with its settings, so the name must end in .rscene");
    HardScene hard = hardScene(request.number);
    const Document document{{{.scene = std::make_shared<const Scene>(std::move(hard.scene)), .settings = hard.settings},
                             FilterSpec::defaultForScenes()}};
    writeFile(output, document.toBytes(output));
    printMessage("wrote " + output);
}

} // namespace rhoscope::cli
