// Reads a kiln's temperature log and reports on each firing.
//
// A mark `word=page` says which page, under `cpp/`, the word has from that line on; `-` is none.
// A word with no mark has no page.

#include <algorithm>
#include <array>
#include <atomic>
#include <cassert>
#include <cctype>
#include <chrono>
#include <climits>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <deque>
#include <filesystem>
#include <fstream>
#include <functional>
#include <future>
#include <iomanip>
#include <iostream>
#include <iterator>
#include <limits>
#include <map>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <queue>
#include <random>
#include <regex>
#include <set>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>
#include <tuple>
#include <unordered_map>
#include <variant>
#include <vector>

namespace fs = std::filesystem;
using std::string;  // string=string/basic_string
using Degrees = std::vector<double>;  // vector=container/vector
typedef std::map<string, Degrees> Firings;  // map=container/map

struct Reading {
    string firing;
    std::uint32_t minute = 0;  // uint32_t=types/integer
    double degrees = 0;
};

class BadLine : public std::runtime_error {  // runtime_error=error/runtime_error
public:
    explicit BadLine(const string& line) : std::runtime_error("bad line: " + line) {}
};

// The last few readings. Its members have the names of the library's.
class Window {
public:
    void push_back(double degrees);
    std::size_t size() const {  // size_t=types/size_t
        return recent.size();  // size=container/deque/size
    }
    double max() const {
        return *std::max_element(recent.begin(), recent.end());  // max_element=algorithm/max_element begin=container/deque/begin end=container/deque/end
    }

private:
    std::deque<double> recent;  // deque=container/deque
};

void Window::push_back(double degrees) {
    recent.emplace_back(degrees);  // emplace_back=container/deque/emplace_back
    if (size() > 5) {  // size=-
        recent.pop_front();  // pop_front=container/deque/pop_front
    }
}

namespace potter {
void sort(Degrees& degrees) {
    std::stable_sort(degrees.rbegin(), degrees.rend(), std::greater<double>());  // stable_sort=algorithm/stable_sort rbegin=container/vector/rbegin rend=container/vector/rend greater=utility/functional/greater
}
}  // namespace potter

static int remove(Degrees& degrees, double limit) {
    const auto is_spike = [limit](double value) { return std::abs(value) > limit; };  // abs=numeric/math/fabs
    degrees.erase(std::remove_if(degrees.begin(), degrees.end(), is_spike), degrees.end());  // erase=container/vector/erase remove_if=algorithm/remove begin=container/vector/begin end=container/vector/end
    return static_cast<int>(degrees.size());  // size=container/vector/size
}

string lower(std::string_view text) {  // string_view=string/basic_string_view
    string plain;
    plain.reserve(text.length());  // reserve=string/basic_string/reserve length=string/basic_string_view/size
    std::transform(text.cbegin(), text.cend(), std::back_inserter(plain),  // transform=algorithm/transform cbegin=string/basic_string_view/begin cend=string/basic_string_view/end back_inserter=iterator/back_inserter
                   [](unsigned char c) { return std::tolower(c); });  // tolower=string/byte/tolower
    return plain;
}

std::optional<Reading> parse(const string& line) {  // optional=utility/optional
    if (line.empty() || line.find('#') != string::npos) {  // empty=string/basic_string/empty find=string/basic_string/find npos=string/basic_string/npos
        return std::nullopt;  // nullopt=utility/optional/nullopt
    }
    static const std::regex shape(R"((\w+),(\d+),([-.\d]+) "?sort)");  // regex=regex/basic_regex
    std::smatch parts;  // smatch=regex/match_results
    if (!std::regex_match(line, parts, shape)) {  // regex_match=regex/regex_match
        throw BadLine(line.substr(0, 40));  // substr=string/basic_string/substr
    }
    Reading reading;
    reading.firing = lower(parts.str(1));  // str=regex/match_results/str
    reading.minute = std::stoul(parts[2].str());  // stoul=string/basic_string/stoul str=regex/sub_match/str
    reading.degrees = std::stod(parts[3]);  // stod=string/basic_string/stof
    reading.firing.append(" firing");  // append=string/basic_string/append
    return reading;
}

Firings load(const fs::path& file) {  // path=filesystem/path
    if (!fs::exists(file) || file.extension() != ".csv") {  // exists=filesystem/exists extension=filesystem/path/extension
        throw std::invalid_argument(file.filename().native());  // invalid_argument=error/invalid_argument filename=filesystem/path/filename native=filesystem/path/native
    }
    std::ifstream input(file, std::ios::binary);  // ifstream=io/basic_ifstream ios=io/basic_ios binary=io/ios_base/openmode
    assert(input.is_open());  // assert=error/assert is_open=io/basic_ifstream/is_open
    Firings firings;
    for (string line; input.good() && std::getline(input, line);) {  // good=io/basic_ios/good getline=string/basic_string/getline
        std::optional<Reading> reading = parse(line);
        if (reading.has_value()) {  // has_value=utility/optional/operator_bool
            firings[std::move(reading->firing)].push_back(reading.value().degrees);  // move=utility/move push_back=container/vector/push_back value=utility/optional/value
        }
    }
    return firings;
}

Firings simulate() {
    std::mt19937 engine(std::random_device{}());  // mt19937=numeric/random/mersenne_twister_engine random_device=numeric/random/random_device
    std::normal_distribution<double> noise(0, 4);  // normal_distribution=numeric/random/normal_distribution
    const std::array<const char*, 2> names{"bisque", "glaze"};  // array=container/array
    Firings firings;
    for (size_t number = 0; number < names.size(); ++number) {  // size=container/array/size
        Degrees degrees(60);
        std::iota(std::begin(degrees), std::end(degrees), 20.0);  // iota=algorithm/iota begin=iterator/begin end=iterator/end
        for (double& degree : degrees) {
            degree = std::clamp(std::pow(degree, 1.6) + noise(engine), 0.0, 1300.0);  // clamp=algorithm/clamp pow=numeric/math/pow
        }
        firings.emplace(names.at(number), degrees);  // emplace=container/map/emplace at=container/array/at
    }
    return firings;
}

std::tuple<double, double> mean_and_spread(const Degrees& degrees) {  // tuple=utility/tuple
    using namespace std;
    const double count = static_cast<double>(degrees.size());  // size=container/vector/size
    const double mean = accumulate(degrees.begin(), degrees.end(), 0.0) / count;  // accumulate=algorithm/accumulate begin=container/vector/begin end=container/vector/end
    const double squares = inner_product(degrees.begin(), degrees.end(), degrees.begin(), 0.0);  // inner_product=algorithm/inner_product
    return make_tuple(mean, sqrt(squares / count - mean * mean));  // make_tuple=utility/tuple/make_tuple sqrt=numeric/math/sqrt
}

std::variant<int, string> cone(double peak) {  // variant=utility/variant
    static const std::map<double, int> cones{{1060, 4}, {1220, 6}, {1285, 10}};
    auto above = cones.upper_bound(peak);  // upper_bound=container/map/upper_bound
    if (above == cones.cbegin()) {  // cbegin=container/map/begin
        return string("too cool");
    }
    return std::prev(above)->second;  // prev=iterator/prev second=utility/pair
}

string describe(const string& name, Degrees degrees) {
    remove(degrees, std::numeric_limits<short>::max());  // numeric_limits=types/numeric_limits max=types/numeric_limits/max
    Window window;
    std::for_each(degrees.begin(), degrees.end(), [&](double it) { window.push_back(it); });  // for_each=algorithm/for_each push_back=-
    potter::sort(degrees);
    assert(std::is_sorted(degrees.begin(), degrees.end()));  // is_sorted=algorithm/is_sorted

    const std::tuple<double, double> figures = mean_and_spread(degrees);
    std::ostringstream text;  // ostringstream=io/basic_ostringstream
    text << std::left << std::setw(16) << name << std::fixed << std::setprecision(1)  // left=io/manip/left setw=io/manip/setw fixed=io/manip/fixed setprecision=io/manip/setprecision
         << " mean " << std::get<0>(figures) << ", last peak " << window.max();  // get=utility/tuple/get max=-
    const auto reached = cone(degrees.back());  // back=container/vector/back
    if (std::holds_alternative<int>(reached)) {  // holds_alternative=utility/variant/holds_alternative
        text << ", cone " << std::to_string(std::get<int>(reached));  // to_string=string/basic_string/to_string get=utility/variant/get
    } else {
        std::visit([&](const auto& reason) { text << ", " << reason; }, reached);  // visit=utility/variant/visit
    }
    return text.str();  // str=io/basic_ostringstream/str
}

struct Report {
    std::mutex guard;  // mutex=thread/mutex
    std::set<string> lines;  // set=container/set
    std::atomic<int> done{0};  // atomic=atomic/atomic
};

void describe_all(const Firings& firings, const std::shared_ptr<Report>& report) {  // shared_ptr=memory/shared_ptr
    std::vector<std::thread> workers;  // thread=thread/thread
    for (const auto& firing : firings) {
        workers.push_back(std::thread([&firing, shared = report.get()] {  // push_back=container/vector/push_back get=memory/shared_ptr/get
            string line = describe(firing.first, firing.second);  // first=utility/pair
            std::lock_guard<std::mutex> lock(shared->guard);  // lock_guard=thread/lock_guard
            shared->lines.insert(line);  // insert=container/set/insert
        }));
    }
    for (auto& worker : workers) {
        worker.join();  // join=thread/thread/join
        report->done.fetch_add(1, std::memory_order_relaxed);  // fetch_add=atomic/atomic/fetch_add memory_order_relaxed=atomic/memory_order
    }
}

std::pair<string, double> hottest(const Firings& firings) {  // pair=utility/pair
    std::priority_queue<std::pair<double, string>> peaks;  // priority_queue=container/priority_queue
    std::unordered_map<string, std::ptrdiff_t> minutes_at_heat;  // unordered_map=container/unordered_map ptrdiff_t=types/ptrdiff_t
    const std::function<bool(double)> is_hot = [](double degrees) { return degrees > 900; };  // function=utility/functional/function
    for (auto [name, degrees] : firings) {
        std::sort(degrees.begin(), degrees.end());  // sort=algorithm/sort
        std::reverse(degrees.begin(), degrees.end());  // reverse=algorithm/reverse
        minutes_at_heat.try_emplace(name, std::count_if(degrees.begin(), degrees.end(), is_hot));  // try_emplace=container/unordered_map/try_emplace count_if=algorithm/count
        peaks.push(std::make_pair(degrees.front(), name));  // push=container/priority_queue/push make_pair=utility/pair/make_pair front=container/vector/front
    }
    return {peaks.top().second, std::min<double>(minutes_at_heat.at(peaks.top().second), INT_MAX)};  // top=container/priority_queue/top min=algorithm/min at=container/unordered_map/at INT_MAX=types/climits
}

int main(int argc, char** argv) {
    const auto start = std::chrono::steady_clock::now();  // steady_clock=chrono/steady_clock now=chrono/steady_clock/now
    if (argc > 1 && strcmp(argv[1], "--help") == 0) {  // strcmp=string/byte/strcmp
        std::fputs("usage: kiln_log [LOG.csv]\n", stderr);  // fputs=io/c/fputs stderr=io/c
        return EXIT_FAILURE;  // EXIT_FAILURE=utility/program/EXIT_status
    }
    try {
        auto firings = std::make_unique<Firings>(argc > 1 ? load(argv[1]) : simulate());  // make_unique=memory/unique_ptr/make_unique
        auto report = std::make_shared<Report>();  // make_shared=memory/shared_ptr/make_shared
        auto best = std::async(std::launch::deferred, hottest, std::cref(*firings));  // async=thread/async launch=thread/launch deferred=thread/launch cref=utility/functional/ref
        describe_all(*firings, report);
        best.wait();  // wait=thread/future/wait
        std::copy(report->lines.begin(), report->lines.end(),  // copy=algorithm/copy begin=container/set/begin end=container/set/end
                  std::ostream_iterator<string>(std::cout, "\n"));  // ostream_iterator=iterator/ostream_iterator cout=io/cout
        std::cout.flush();  // flush=io/basic_ostream/flush
        printf("%zu firings, the hottest %s\n", firings->size(), best.get().first.c_str());  // printf=io/c/fprintf size=container/map/size get=thread/future/get c_str=string/basic_string/c_str
        firings.reset();  // reset=memory/unique_ptr/reset
    } catch (const BadLine& error) {
        std::cerr << error.what() << std::endl;  // cerr=io/cerr what=error/exception/what endl=io/manip/endl
        std::exit(2);  // exit=utility/program/exit
    }
    const auto took = std::chrono::steady_clock::now() - start;
    std::clog << std::chrono::duration_cast<std::chrono::milliseconds>(took).count() << " ms\n";  // clog=io/clog duration_cast=chrono/duration/duration_cast milliseconds=chrono/duration count=chrono/duration/count
}
