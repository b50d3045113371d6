#pragma once

#include "rhoscope/text/text_file.h"

#include <vector>

namespace rhoscope {

/// An element without its attributes, comments and layout.
struct XmlElement {
    QString name;
    QString text;
    std::vector<XmlElement> children;
    std::size_t line = 0;
};

/// Throws InputError unless the whole file is well formed.
XmlElement readXmlTree(const TextFile& file);

/// Checks that `element` has the shape of `specimen`, and appends it to `out` in the plain form that Boost reads.
///
/// The specimen is an archive in which every list has one item and every text is empty, so that it shows the names and
/// their order, where lists are, and which values are whole numbers, real numbers or text. Throws InputError.
void appendChecked(const XmlElement& element, const XmlElement& specimen, const QString& file, std::string& out);

} // namespace rhoscope
