#pragma once

#include <QString>

// A crash cannot be survived, but it can be laid at the door of a plugin and remembered until the next start.

namespace rhoscope::crash {

/// Differs for each version of a file. Empty if there is no such file.
QString stampOf(const QString& path);

enum class Response {
    Report,  ///< name the plugin on standard error
    Remember ///< also leave a marker, and give the other threads a second to write unsaved work
};

/// Handles the fatal signals. The process still dies of them.
void installHandler(Response response);

/// Gives this thread a second stack, on which the handler can run after the first has overflowed.
void prepareThread();

struct Suspect;

/// While it exists, any crash on this thread is that plugin's.
class Loading {
public:
    explicit Loading(const QString& path);
    Loading(const Loading&) = delete;
    Loading& operator=(const Loading&) = delete;
    ~Loading();

    /// From now on, so is any crash that has the library at this address on its stack.
    void watch(const void* address);

private:
    Suspect* suspect_;
};

/// While it exists, a crash on this thread with no plugin on its stack is that of the library at this address. A
/// function that ends by calling another leaves no frame.
class Calling {
public:
    explicit Calling(const void* address);
    Calling(const Calling&) = delete;
    Calling& operator=(const Calling&) = delete;
    ~Calling();
};

/// Of a file as it is now. A rebuilt one starts clean.
enum class Record { Clean, Crashed, LeftOut };

Record recordOf(const QString& path);
void leaveOut(const QString& path);
void forgive(const QString& path);

} // namespace rhoscope::crash
