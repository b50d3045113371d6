#include "rhoscope/log/graph_reader.h"

#include "rhoscope/core/limits.h"
#include "rhoscope/core/number.h"
#include "rhoscope/models/angle.h"
#include "rhoscope/text/records.h"

#include <Eigen/Cholesky>
#include <QRegularExpression>

#include <charconv>

namespace rhoscope {
namespace {

/// Reads one line at a time into a graph.
class GraphParser {
public:
    explicit GraphParser(const TextFile& file) : records_(file, Records::whitespace) { graph_.file = file.name(); }

    Graph parse()
    {
        while (records_.next())
            parseLine();
        records_.checkDecimalMarks();
        return std::move(graph_);
    }

private:
    enum class Weight { Information, Covariance };

    void parseLine()
    {
        const std::string_view word = records_.text(0);
        if (word == "EDGE_BEARING_SE2_XY") {
            expect(4, "pose landmark bearing information");
            addBearing();
        } else if (word == "EDGE_SE2") {
            expect(11, "from to dx dy dtheta, and the upper triangle of the information matrix");
            addMotion(Weight::Information);
        } else if (word == "ODOMETRY") {
            expect(11, "from to dx dy dtheta, and the upper triangle of the covariance");
            addMotion(Weight::Covariance);
        } else if (word == "LANDMARK" || word == "EDGE_SE2_XY") {
            expect(7, "pose landmark x y, and the upper triangle of a 2 by 2 matrix");
            addPointSighting();
        } else if (word == "VERTEX_SE2") {
            expect(4, "id x y theta");
            addVertex(graph_.poses, Pose2{point(2), records_.number(4, "the heading")});
        } else if (word == "VERTEX_XY") {
            expect(3, "id x y");
            addVertex(graph_.points, point(2));
        } else {
            ignoreLine();
        }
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

    template <typename Vertex>
    void addVertex(std::map<Graph::Id, Vertex>& vertices, const Vertex& vertex)
    {
        if (!vertices.emplace(id(1), vertex).second)
            throw InputError(records_.place(1), QString("vertex %1 is declared twice").arg(id(1)));
    }

    void addMotion(Weight weight)
    {
        const Pose2 motion{point(3), records_.number(5, "the turn")};
        Eigen::Matrix3d matrix;
        std::size_t field = 6;
        for (int row = 0; row < 3; ++row)
            for (int column = row; column < 3; ++column)
                matrix(row, column) = matrix(column, row) = records_.number(field++, "a matrix entry");
        if (id(1) == id(2))
            throw InputError(records_.place(2), QString("the odometry leads from pose %1 to itself").arg(id(1)));
        graph_.motions.push_back({id(1), id(2), makeOdometry(motion, covariance(matrix, weight)), records_.line()});
        if (graph_.motions.size() % limits::steps == 0)
            refuseTooManyPoses();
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

    Eigen::Matrix3d covariance(const Eigen::Matrix3d& matrix, Weight weight) const
    {
        if (weight == Weight::Covariance) {
            // A covariance may be singular, and its printed digits may then take it just below.
            const double slack = 1e-5 * matrix.diagonal().cwiseAbs().maxCoeff() + 1e-300;
            if (matrix.diagonal().minCoeff() < 0 ||
                Eigen::Matrix3d(matrix + slack * Eigen::Matrix3d::Identity()).llt().info() != Eigen::Success)
                throw InputError(records_.place(6), "the covariance is not positive semi-definite");
            return matrix;
        }
        const Eigen::LLT<Eigen::Matrix3d> factor(matrix);
        const Eigen::Matrix3d inverse = factor.solve(Eigen::Matrix3d::Identity());
        if (factor.info() != Eigen::Success || !inverse.allFinite())
            throw InputError(records_.place(6), "the information matrix is not positive definite");
        return (inverse + inverse.transpose()) / 2;
    }

    void addBearing()
    {
        const double bearing = records_.number(3, "the bearing");
        if (std::abs(bearing) > 4 * models::pi)
            throw InputError(records_.place(3),
                             QString("the bearing is %1, which looks like degrees; it must be in radians")
                                 .arg(roundedText(bearing, 6)));
        const double information = records_.number(4, "the information");
        if (!(information > 0 && std::isfinite(1 / information)))
            throw InputError(records_.place(4),
                             QString("the information is %1, but must be above zero").arg(roundedText(information, 6)));
        graph_.sightings.push_back({id(1), id(2), bearing, 1 / information, records_.line()});
    }

    void addPointSighting()
    {
        const Eigen::Vector2d seen = point(3);
        for (std::size_t field = 5; field < 8; ++field)
            records_.number(field, "a matrix entry");
        if (seen.isZero(0))
            throw InputError(records_.place(3), "the landmark is at (0, 0) from the sensor, so it has no bearing");
        graph_.sightings.push_back({id(1), id(2), models::angleOf(seen), std::nullopt, records_.line()});
    }

    Records records_;
    Graph graph_;
};

double readSensorOffset(const TextFile& file)
{
    const std::string_view top = file.text().substr(0, 1024);
    const std::size_t at = top.find(sensorOffsetComment);
    if (at == std::string_view::npos)
        return 0;
    const std::string_view rest = top.substr(at + sensorOffsetComment.size());
    const std::string_view text = rest.substr(0, rest.find_first_of(" \t\n"));
    const std::optional<double> offset = parseNumber(text);
    if (!offset || std::abs(*offset) > 100)
        throw InputError({file.name(), static_cast<std::size_t>(std::count(top.begin(), top.begin() + at, '\n') + 1)},
                         "sensor.offset is " + quoted(fromUtf8(text)) + ", but must be a number from -100 to 100");
    return *offset;
}

} // namespace

bool looksLikeGraph(const TextFile& file)
{
    static const QRegularExpression line(
        R"(^[ \t]*(ODOMETRY|LANDMARK|VERTEX_[\w:]+|EDGE_[\w:]+)[ \t]+-?\d+[ \t]+\S+[ \t]+\S)",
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
    graph.sensorOffset = readSensorOffset(file);
    return graph;
}

} // namespace rhoscope
