#pragma once

#include "rhoscope/text/text_file.h"

#include <boost/archive/xml_iarchive.hpp>
#include <boost/archive/xml_oarchive.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include <span>
#include <sstream>

// Boost.Serialization XML that is safe to read from anywhere. Boost trusts its input, so it is given only text that has
// been checked against the shape of the record, and written out again.
//
// A record holds std::uint32_t, finite doubles, StoredText, other records and vectors of them. Declare each record with
// RHOSCOPE_RECORD. The outermost has a static specimen(): itself with one item in every list and every text empty.

/// Keeps Boost from writing class ids and versions: the file's own format number stands for all of them.
#define RHOSCOPE_RECORD(Record)                                                                                        \
    BOOST_CLASS_IMPLEMENTATION(Record, boost::serialization::object_serializable)                                      \
    BOOST_CLASS_TRACKING(Record, boost::serialization::track_never)                                                    \
    BOOST_CLASS_IMPLEMENTATION(std::vector<Record>, boost::serialization::object_serializable)                         \
    BOOST_CLASS_TRACKING(std::vector<Record>, boost::serialization::track_never)

namespace rhoscope {

/// UTF-8, with "\uXXXX" for a backslash and for what XML cannot hold.
using StoredText = std::string;
StoredText store(const QString& text);
QString restore(const StoredText& text);

/// A list that a format added at the end of the outermost record. A file of an earlier one reads as if it were empty.
struct LaterList {
    std::uint32_t format;
    const char* element;
};

struct ArchiveKind {
    const char* element; ///< the name of the record's element
    const char* noun;    ///< for messages
    std::uint32_t format;
    std::span<const LaterList> laterLists;
};

/// Whether it begins as XML does.
bool looksLikeArchive(const TextFile& file);

/// The record's element alone, fit for Boost. Throws InputError for another kind, a newer format or any damage.
std::string checkedArchive(const TextFile& file, const ArchiveKind& kind, const QByteArray& specimen);

template <typename Record>
QByteArray toArchive(const Record& record, const ArchiveKind& kind)
{
    std::ostringstream stream;
    stream.imbue(std::locale::classic());
    {
        boost::archive::xml_oarchive archive(stream, boost::archive::no_codecvt);
        archive << boost::serialization::make_nvp("format", kind.format)
                << boost::serialization::make_nvp(kind.element, record);
    } // the closing tag is written here
    // With nothing after that tag, no part of the file passes for the whole.
    return QByteArray::fromStdString(stream.str()).trimmed();
}

/// Throws InputError.
template <typename Record>
Record fromArchive(const TextFile& file, const ArchiveKind& kind)
{
    std::istringstream stream(checkedArchive(file, kind, toArchive(Record::specimen(), kind)));
    stream.imbue(std::locale::classic());
    boost::archive::xml_iarchive archive(stream, boost::archive::no_header | boost::archive::no_codecvt);
    Record record;
    archive >> boost::serialization::make_nvp(kind.element, record);
    return record;
}

} // namespace rhoscope
