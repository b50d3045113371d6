#pragma once

#include "rhoscope/core/error.h"

#include <map>
#include <optional>
#include <vector>

namespace rhoscope {

/// The keys of a calibration file, whether it is YAML, OpenCV's YAML or XML, or KITTI's text. Nested keys are joined by
/// points, a matrix is its numbers row by row, and case does not count. What stands under Kalibr's cam0 or imu0 is also
/// found without that. A file of bare numbers has them under `bareNumbers`. All throw InputError.
class CalibrationKeys {
public:
    static constexpr const char* bareNumbers = "the file";

    explicit CalibrationKeys(QString path);

    const QString& path() const { return path_; }
    bool has(const QString& key) const { return entries_.contains(resolved(key)); }
    /// Empty if it has none of them.
    QString firstOf(const QStringList& keys) const;

    QString text(const QString& key, const QString& otherwise = {}) const;
    std::vector<double> numbers(const QString& key, std::size_t fewest, std::size_t most) const;
    double number(const QString& key, std::optional<double> otherwise = {}) const;
    double positive(const QString& key) const;

    /// The keys whose values nobody has asked for, as the file spells them, each with its count of values.
    std::map<QString, qsizetype> unread() const;
    InputError error(const QString& key, const QString& cause) const;

    /// Adds to the values of a key, or with `begins` starts it.
    void add(const QString& key, const QStringList& values, std::size_t line, bool begins);

private:
    struct KeyEntry {
        QString spelling;
        QStringList values;
        std::size_t line = 0;
        std::size_t secondLine = 0; ///< if it is given twice
        mutable bool isRead = false;
    };

    QString resolved(const QString& key) const;
    const QStringList& valuesOf(const QString& key) const;

    QString path_;
    std::map<QString, KeyEntry> entries_;
};

} // namespace rhoscope
