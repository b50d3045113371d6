#include "rhoscope/cli/commands.h"
#include "rhoscope/cli/options.h"
#include "rhoscope/core/error.h"
#include "rhoscope/log/camera_logs.h"
#include "rhoscope/log/g2o_writer.h"
#include "rhoscope/scene/scene_table.h"
#include "rhoscope/text/file.h"

#include <QFileInfo>

namespace rhoscope::cli {

void execute(const ConvertRequest& request)
{
    const QString output = QString::fromStdString(request.output);
    const QString format = QFileInfo(output).suffix().toLower();
    const bool isFolder = format.isEmpty() || QFileInfo(output).isDir();
    if (!isFolder && !QStringList{"rscene", "csv", "g2o"}.contains(format))
        throw InputError({output}, "the ending of the name chooses the format, and must be .rscene, .csv or .g2o, or "
                                   "none for a folder of tables");
    refuseOverwritingInput(output, request.input);

    const Document document = openDocument(request.input);
    const Input& input = document.setup.input;
    if (isFolder) {
        input.writeTables(output, document.setup.seed);
    } else if (format == "rscene") {
        writeFile(output, document.toBytes(output));
    } else if (format == "g2o") {
        writeFile(output, toG2o(input.makeLog(document.setup.seed)));
    } else if (input.scene) {
        writeFile(output, toSceneTable(*input.scene));
        if (const QString lost = lostInTable(*input.scene, input.settings); !lost.isEmpty())
            printMessage(lost);
    } else if (input.isCamera()) {
        writeTracks(output, input.makeLog(document.setup.seed));
    } else {
        throw InputError({input.path}, "this is a log, and only a scene can be written as a scene table");
    }
    printMessage("wrote " + output);
}

} // namespace rhoscope::cli
