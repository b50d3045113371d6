#include "rhoscope/host/plugin_crash.h"

#include <QCryptographicHash>
#include <QDateTime>
#include <QDir>
#include <QStandardPaths>

#include <array>
#include <atomic>
#include <csignal>
#include <execinfo.h>
#include <fcntl.h>
#include <link.h>
#include <span>
#include <unistd.h>

namespace rhoscope::crash {

/// All that the handler needs, made beforehand because it may not allocate. Like its library, it is never freed.
struct Suspect {
    QByteArray message;
    QByteArray marker;
    QByteArray stamp;
    std::atomic<std::uintptr_t> begin = 0;
    std::atomic<std::uintptr_t> end = 0;
    const Suspect* next = nullptr;
};

namespace {

std::atomic<const Suspect*> suspects = nullptr;
thread_local const Suspect* beingLoaded = nullptr;
thread_local const void* beingCalled = nullptr;
std::atomic<bool> remembers = false;

QString markerFolder()
{
    return QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/crashes";
}

QString markerOf(const QString& path, Record record)
{
    return markerFolder() + '/' + QCryptographicHash::hash(path.toUtf8(), QCryptographicHash::Sha1).toHex() +
           (record == Record::Crashed ? ".crashed" : ".left-out");
}

const Suspect* ownerOf(const void* pointer)
{
    const auto address = reinterpret_cast<std::uintptr_t>(pointer);
    for (const Suspect* suspect = suspects; suspect; suspect = suspect->next)
        if (address >= suspect->begin && address < suspect->end)
            return suspect;
    return nullptr;
}

const Suspect* culprit()
{
    if (beingLoaded)
        return beingLoaded;
    std::array<void*, 128> frames{};
    const int count = backtrace(frames.data(), static_cast<int>(frames.size()));
    for (const void* frame : std::span(frames).first(count))
        if (const Suspect* suspect = ownerOf(frame))
            return suspect;
    return ownerOf(beingCalled);
}

void writeTo(int file, const QByteArray& text)
{
    [[maybe_unused]] const ssize_t written = write(file, text.constData(), text.size());
}

void onFatalSignal(int number)
{
    if (const Suspect* suspect = culprit()) {
        writeTo(STDERR_FILENO, suspect->message);
        if (const int file = remembers ? open(suspect->marker.constData(), O_WRONLY | O_CREAT, 0600) : -1; file >= 0) {
            writeTo(file, suspect->stamp);
            close(file);
        }
    }
    // The interface thread goes on meanwhile, and its timer writes the edit that led to this run.
    if (remembers && gettid() != getpid())
        sleep(1);
    std::signal(number, SIG_DFL);
    std::raise(number);
}

class SpareStack {
public:
    SpareStack()
    {
        const stack_t stack{.ss_sp = memory_.data(), .ss_size = memory_.size()};
        sigaltstack(&stack, &previous_);
    }
    SpareStack(const SpareStack&) = delete;
    SpareStack& operator=(const SpareStack&) = delete;
    ~SpareStack() { sigaltstack(&previous_, nullptr); }

private:
    std::vector<char> memory_ = std::vector<char>(1 << 16);
    stack_t previous_{};
};

} // namespace

QString stampOf(const QString& path)
{
    const QFileInfo file(path);
    return file.exists() ? QString("%1 %2").arg(file.lastModified().toMSecsSinceEpoch()).arg(file.size()) : QString();
}

void installHandler(Response response)
{
    remembers = response == Response::Remember;
    if (remembers)
        QDir().mkpath(markerFolder());
    culprit(); // the first backtrace loads the unwinder, which a handler must not do
    prepareThread();

    struct sigaction action {};
    action.sa_handler = onFatalSignal;
    action.sa_flags = SA_ONSTACK;
    for (const int number : {SIGSEGV, SIGBUS, SIGILL, SIGFPE, SIGABRT, SIGTRAP})
        sigaction(number, &action, nullptr);
}

void prepareThread()
{
    thread_local const SpareStack stack;
}

Loading::Loading(const QString& path)
    : suspect_(new Suspect{("rhoscope: the plugin " + path + " crashed\n").toUtf8(),
                           QFile::encodeName(markerOf(path, Record::Crashed)), (stampOf(path) + '\n').toUtf8()})
{
    suspect_->next = suspects;
    while (!suspects.compare_exchange_weak(suspect_->next, suspect_)) {
    }
    beingLoaded = suspect_;
}

Loading::~Loading()
{
    beingLoaded = nullptr;
}

void Loading::watch(const void* address)
{
    struct Search {
        std::uintptr_t address;
        Suspect* suspect;
    } search{reinterpret_cast<std::uintptr_t>(address), suspect_};

    const auto visit = [](dl_phdr_info* library, std::size_t /*size*/, void* data) {
        const Search& wanted = *static_cast<Search*>(data);
        std::uintptr_t begin = UINTPTR_MAX;
        std::uintptr_t end = 0;
        for (const auto& segment : std::span(library->dlpi_phdr, library->dlpi_phnum)) {
            if (segment.p_type == PT_LOAD) {
                begin = std::min<std::uintptr_t>(begin, library->dlpi_addr + segment.p_vaddr);
                end = std::max<std::uintptr_t>(end, library->dlpi_addr + segment.p_vaddr + segment.p_memsz);
            }
        }
        if (wanted.address < begin || wanted.address >= end)
            return 0;
        wanted.suspect->begin = begin;
        wanted.suspect->end = end;
        return 1;
    };
    dl_iterate_phdr(visit, &search);
}

Calling::Calling(const void* address)
{
    beingCalled = address;
}

Calling::~Calling()
{
    beingCalled = nullptr;
}

Record recordOf(const QString& path)
{
    for (const Record record : {Record::Crashed, Record::LeftOut})
        if (QFile file(markerOf(path, record));
            file.open(QFile::ReadOnly) && file.readLine().trimmed() == stampOf(path))
            return record;
    return Record::Clean;
}

void leaveOut(const QString& path)
{
    QFile::remove(markerOf(path, Record::LeftOut));
    QFile::rename(markerOf(path, Record::Crashed), markerOf(path, Record::LeftOut));
}

void forgive(const QString& path)
{
    for (const Record record : {Record::Crashed, Record::LeftOut})
        QFile::remove(markerOf(path, record));
}

} // namespace rhoscope::crash
