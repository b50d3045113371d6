#pragma once

#include <QByteArrayView>
#include <QString>

namespace rhoscope {

/// What a file that is no text is, by its first bytes, and how to get a log out of it. Empty if it is none that is
/// known.
QString describeBinary(const QString& name, QByteArrayView start);

} // namespace rhoscope
