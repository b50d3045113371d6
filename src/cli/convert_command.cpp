#include "rhoscope/cli/commands.h"
#include "rhoscope/cli/options.h"
#include "rhoscope/core/error.h"
#include "rhoscope/log/g2o_writer.h"
#include "rhoscope/text/file.h"

namespace rhoscope::cli {

void execute(const ConvertRequest& request)
{
    const QString output = QString::fromStdString(request.output);
    if (!output.endsWith(".g2o", Qt::CaseInsensitive))
        throw InputError({output}, "the ending of the name chooses the format, and must be .g2o");
    refuseOverwritingInput(output, request.input);

    const Log log = openInput(request.input).makeLog(seedOf(request.input));
    writeFile(output, toG2o(log));
    printMessage(QString("wrote %1 and %2 to %3")
                     .arg(countOf(log.size(), "step"), countOf(log.sightings().size(), "sighting"), output));
}

} // namespace rhoscope::cli
