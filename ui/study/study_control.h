#pragma once

#include "rhoscope/figure/study_tables.h"
#include "rhoscope/ui/session/session.h"

#include <QElapsedTimer>

namespace rhoscope::ui {

/// The window's one study: run in the background, shown as it fills, and opened run by run in the session.
class StudyControl : public QObject {
    Q_OBJECT

public:
    explicit StudyControl(Session& session);

    Session& session() const { return session_; }
    /// Null before the first.
    const std::shared_ptr<const Study>& study() const { return study_; }
    bool isRunning() const { return worker_.isBusy(); }
    /// "43%, about 12 s left"
    QString status() const;

    /// Shows it, and runs what it still lacks.
    void run(Study study);
    void show(Study study);
    /// What is done stays.
    void stop() { *stopped_ = true; }

    /// The one case that the plots and the list show, or empty for all.
    std::optional<std::size_t> only() const { return only_; }
    void setOnly(std::optional<std::size_t> only);

    /// Makes that run the session's, at its failure and with the beacon to blame selected.
    void openFailure(std::size_t key);
    std::optional<std::size_t> openedKey() const { return opened_; }

signals:
    void changed();
    void failed(const QString& message);
    void failureOpened();
    /// The session holds another kind of input, so the run has to come as a document of its own.
    void documentWanted(const rhoscope::Document& document);

private:
    Session& session_;
    std::shared_ptr<const Study> study_;
    std::optional<std::size_t> only_;
    std::optional<std::size_t> opened_;
    std::shared_ptr<std::atomic<bool>> stopped_ = std::make_shared<std::atomic<bool>>(); ///< one for each study
    QElapsedTimer clock_;
    double progressAtStart_ = 0;
    Worker worker_;
};

} // namespace rhoscope::ui
