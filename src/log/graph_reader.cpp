#include "rhoscope/log/graph_reader.h"

#include "graph_mountings.h"
#include "graph_noise.h"
#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/text/records.h"

#include <QRegularExpression>

#include <charconv>

namespace rhoscope {
namespace {

/// The graphs that we wrote with this first line have their information in the frame before the turn.
bool isEarlyExport(const TextFile& file)
{
    return file.text().starts_with("# A bearing-only log. The vertices are ");
}

/// Reads one line at a time into a graph.
class GraphParser {
public:
    explicit GraphParser(const TextFile& file)
        : records_(file, Records::whitespace), isEarlyExport_(isEarlyExport(file))
    {
        graph_.file = file.name();
    }

    Graph parse()
    {
        while (records_.next())
            parseLine();
        records_.checkDecimalMarks();
        graph_.notes << records_.notes();
        if (isEarlyExport_)
            graph_.notes
                << "An earlier Rhoscope wrote this graph, so its information is read in the frame before each turn.";
        readUnlabelledNoise(unlabelled_, graph_);
        applyMountings(mountings_, graph_);
        return std::move(graph_);
    }

private:
    struct LineKind {
        std::array<std::string_view, 4> tags;
        std::size_t count; ///< of its values; zero if it varies
        const char* values;
        void (GraphParser::*read)();
    };

    static std::span<const LineKind> lineKinds()
    {
        using P = GraphParser;
        // clang-format off
        static constexpr std::array<LineKind, 13> kinds{{
            {{"EDGE_BEARING_SE2_XY"}, 4, "pose landmark bearing information", &P::addBearing},
            {{"EDGE_SE2", "TUTORIAL_EDGE_SE2"}, 11, "from to dx dy dtheta, and the upper triangle of the information matrix", &P::addG2oMotion},
            {{"VERTEX_SE2", "VERTEX2", "VERTEX", "TUTORIAL_VERTEX_SE2"}, 4, "id x y theta", &P::addPoseVertex},
            {{"VERTEX_XY", "TUTORIAL_VERTEX_POINT_XY"}, 3, "id x y", &P::addPointVertex},
            {{"ODOMETRY", "EDGE2", "EDGE"}, 11, "from to dx dy dtheta, and six numbers for the noise", &P::addUnlabelledMotion},
            {{"LANDMARK", "EDGE_SE2_XY"}, 7, "pose landmark x y, and the upper triangle of a 2 by 2 matrix", &P::addPoint},
            {{"BR"}, 6, "pose landmark bearing range, and the sigmas of those two", &P::addBearingAndRange},
            {{"PARAMS_SE2OFFSET", "TUTORIAL_PARAMS_SE2_OFFSET"}, 4, "id x y theta", &P::addParameter},
            {{"EDGE_SE2_POINTXY_OFFSET", "TUTORIAL_EDGE_SE2_POINT_XY"}, 8, "pose landmark parameter x y, and the upper triangle of a 2 by 2 matrix", &P::addMountedPoint},
            {{"EDGE_SE2_XY_CALIB"}, 8, "pose landmark, the vertex of the sensor's offset, x y, and the upper triangle of a 2 by 2 matrix", &P::addMountedPoint},
            {{"EDGE_SE2_OFFSET"}, 13, "from to, their two parameters, dx dy dtheta, and the upper triangle of the information matrix", &P::addMountedMotion},
            {{"EDGE_SE2_TWOPOINTSXY"}, 17, "pose, two landmarks, x y of each, and the upper triangle of a 4 by 4 matrix", &P::addTwoPoints},
            {{"EDGE_SE2_LOTSOFXY"}, 0, "pose, the landmarks, ||, their number, x y of each, and the upper triangle of their matrix", &P::addManyPoints}}};
        // clang-format on
        return kinds;
    }

    void parseLine()
    {
        const std::string_view word = records_.text(0);
        const std::span<const LineKind> kinds = lineKinds();
        const auto kind = std::ranges::find_if(
            kinds, [&](const LineKind& k) { return !word.empty() && std::ranges::find(k.tags, word) != k.tags.end(); });
        if (kind == kinds.end()) {
            ignoreLine();
            return;
        }
        // Its id, n landmarks, the bars, the number n, 2 n coordinates, and a triangle of side 2 n.
        const std::size_t n = kind->count == 0 ? listedLandmarks() : 0;
        expect(kind->count == 0 ? 3 + 3 * n + n * (2 * n + 1) : kind->count, kind->values);
        records_.setRowKind(static_cast<std::size_t>(kind - kinds.begin()));
        (this->*kind->read)();
    }

    void ignoreLine()
    {
        static const QRegularExpression keyword("\\A[A-Z][A-Z0-9_:]{2,60}\\z");
        const QString word = fromUtf8(records_.text(0));
        // A keyword alone is what remains of a line that was cut off.
        if (!keyword.match(word).hasMatch() || records_.size() == 1)
            throw InputError(records_.place(0), quoted(word) +
                                                    " does not begin a line of g2o or iSAM text, such as "
                                                    "EDGE_SE2 or ODOMETRY with its values; a comment begins with #");
        ++graph_.ignoredLines[word];
    }

    void expect(std::size_t count, const char* values) const
    {
        std::size_t given = 0;
        while (given + 1 < records_.size() && !records_.text(given + 1).starts_with('#'))
            ++given;
        if (given != count)
            throw InputError(records_.place(), QString("%1 has %2 here, but needs %3: %4")
                                                   .arg(fromUtf8(records_.text(0)), countOf(given, "value"),
                                                        QString::number(count), values));
    }

    Graph::Id id(std::size_t field) const
    {
        const std::string_view text = records_.text(field);
        Graph::Id value = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
        if (error != std::errc() || end != text.data() + text.size())
            throw InputError(records_.place(field),
                             "the id is " + quoted(fromUtf8(text)) + ", but must be a whole number");
        return value;
    }

    Eigen::Vector2d point(std::size_t field)
    {
        const double x = records_.coordinate(field, "x");
        return {x, records_.coordinate(field + 1, "y")};
    }

    Pose2 pose(std::size_t field, const char* angle) { return {point(field), records_.number(field + 2, angle)}; }

    NoiseEntries noiseEntries(std::size_t field)
    {
        NoiseEntries entries;
        for (double& entry : entries)
            entry = records_.number(field++, "a matrix entry");
        return entries;
    }

    void declare(std::map<Graph::Id, Pose2>& poses, const char* noun)
    {
        const Pose2 given = pose(2, "the heading");
        if (poses.try_emplace(id(1), given).first->second.vector() != given.vector())
            throw InputError(records_.place(1), QString("%1 %2 is declared twice").arg(noun).arg(id(1)));
    }

    void addPoseVertex() { declare(graph_.poses, "vertex"); }
    void addParameter() { declare(mountings_.parameters, "parameter"); }

    void addPointVertex()
    {
        const Eigen::Vector2d given = point(2);
        if (graph_.points.try_emplace(id(1), given).first->second != given)
            throw InputError(records_.place(1), QString("vertex %1 is declared twice").arg(id(1)));
    }

    void addMotion(const NoisyMotion& motion)
    {
        if (id(1) == id(2))
            throw InputError(records_.place(2), QString("the odometry leads from pose %1 to itself").arg(id(1)));
        graph_.motions.push_back({id(1), id(2), motion, records_.line()});
        if (graph_.motions.size() % limits::steps == 0)
            refuseTooManyPoses();
    }

    /// g2o's error is Z^-1 (Xi^-1 Xj), which is in the frame after the turn.
    NoisyMotion g2oMotion(std::size_t field)
    {
        const Pose2 motion = pose(field, "the turn");
        const Eigen::Matrix3d stated = covarianceOfInformation(noiseEntries(field + 3), records_.place(field + 3));
        const Eigen::Matrix3d turn = turnOfErrors(isEarlyExport_ ? 0 : motion.heading);
        const Eigen::Matrix3d turned = turn * stated * turn.transpose();
        return {motion, (turned + turned.transpose()) / 2};
    }

    void addG2oMotion() { addMotion(g2oMotion(3)); }

    void addMountedMotion()
    {
        mountings_.motions.push_back({graph_.motions.size(), id(3), id(4)});
        addMotion(g2oMotion(5));
    }

    void addUnlabelledMotion()
    {
        addMotion({pose(3, "the turn")});
        unlabelled_.push_back({graph_.motions.size() - 1, noiseEntries(6)});
    }

    /// Without reading the rest, which could take long.
    void refuseTooManyPoses() const
    {
        std::vector<Graph::Id> ids;
        for (const Graph::Motion& motion : graph_.motions)
            ids.insert(ids.end(), {motion.from, motion.to});
        std::ranges::sort(ids);
        if (static_cast<std::size_t>(std::unique(ids.begin(), ids.end()) - ids.begin()) > limits::steps)
            throw InputError(records_.place(), "the log passes the limit of " + countOf(limits::steps, "step"));
    }

    void addBearing()
    {
        const double bearing = records_.number(3, "the bearing");
        const double information = records_.number(4, "the information");
        if (!(information > 0 && std::isfinite(1 / information)))
            throw InputError(records_.place(4),
                             QString("the information is %1, but must be above zero").arg(roundedText(information, 6)));
        graph_.sightings.push_back({id(1), id(2), bearing, 1 / information, records_.line()});
    }

    void addBearingAndRange()
    {
        const double bearing = records_.number(3, "the bearing");
        const double range = records_.coordinate(4, "the range");
        const double sigma = records_.number(5, "the bearing's sigma");
        records_.number(6, "the range's sigma");
        if (!(sigma > 0 && std::isnormal(sigma * sigma)))
            throw InputError(records_.place(5),
                             QString("the bearing's sigma is %1, but must be above zero").arg(roundedText(sigma, 6)));
        graph_.sightings.push_back({id(1), id(2), bearing, sigma * sigma, records_.line(),
                                    Eigen::Vector2d(range * models::unitVector(bearing))});
    }

    /// The landmarks' ids begin at the third field, their coordinates at `field`, and then comes their matrix.
    void addPoints(std::size_t count, std::size_t field)
    {
        for (std::size_t i = 0; i < count; ++i, field += 2) {
            const Eigen::Vector2d seen = point(field);
            if (seen.isZero(0))
                throw InputError(records_.place(field),
                                 "the landmark is at (0, 0) from the sensor, so it has no bearing");
            graph_.sightings.push_back({id(1), id(2 + i), models::angleOf(seen), std::nullopt, records_.line(), seen});
        }
        for (std::size_t i = 0; i < count * (2 * count + 1); ++i)
            records_.number(field + i, "a matrix entry");
    }

    void addPoint() { addPoints(1, 3); }
    void addTwoPoints() { addPoints(2, 4); }

    void addMountedPoint()
    {
        mountings_.sightings.push_back({graph_.sightings.size(), id(3), records_.text(0).ends_with("CALIB")});
        addPoints(1, 4);
    }

    std::size_t listedLandmarks() const
    {
        for (std::size_t field = 2; field < records_.size(); ++field)
            if (records_.text(field) == "||")
                return field - 2;
        throw InputError(records_.place(), "there is no || after the ids of the landmarks");
    }

    void addManyPoints()
    {
        const std::size_t count = listedLandmarks();
        if (id(count + 3) != static_cast<Graph::Id>(count))
            throw InputError(records_.place(count + 3), "this number is not that of the landmarks before the ||");
        addPoints(count, count + 4);
    }

    Records records_;
    bool isEarlyExport_;
    Graph graph_;
    std::vector<UnlabelledNoise> unlabelled_;
    GraphMountings mountings_;
};

std::optional<double> readSensorOffset(const TextFile& file)
{
    const std::string_view top = file.text().substr(0, 1024);
    const std::size_t at = top.find(sensorOffsetComment);
    if (at == std::string_view::npos)
        return std::nullopt;
    const std::string_view rest = top.substr(at + sensorOffsetComment.size());
    const std::string_view text = rest.substr(0, rest.find_first_of(" \t\n"));
    const std::optional<double> offset = parseNumber(text);
    if (!offset || std::abs(*offset) > 100)
        throw InputError({file.name(), static_cast<std::size_t>(std::count(top.begin(), top.begin() + at, '\n') + 1)},
                         "sensor.offset is " + quoted(fromUtf8(text)) + ", but must be a number from -100 to 100");
    return offset;
}

} // namespace

bool looksLikeGraph(const TextFile& file)
{
    static const QRegularExpression line(
        R"(^[ \t]*(ODOMETRY|LANDMARK|BR|(TUTORIAL_)?(VERTEX|EDGE)(2|_[\w:]+)?)[ \t]+-?\d+[ \t]+\S+[ \t]+\S)",
        QRegularExpression::MultilineOption);
    static const QRegularExpression header(R"(^[^#\n]*\bkind\b)", QRegularExpression::MultilineOption |
                                                                      QRegularExpression::CaseInsensitiveOption);
    const QString top = fromUtf8(file.text().substr(0, 1 << 16));
    // LANDMARK is a kind in a scene table too.
    const QRegularExpressionMatch found = line.match(top);
    return found.hasMatch() && !header.match(top.left(found.capturedStart())).hasMatch();
}

Graph readGraph(const TextFile& file)
{
    Graph graph = GraphParser(file).parse();
    graph.sensorOffset = readSensorOffset(file).value_or(graph.sensorOffset);
    return graph;
}

} // namespace rhoscope
