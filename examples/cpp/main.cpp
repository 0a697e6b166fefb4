// An example port of the three samplers. This file is "The protocol" of docs/porting.md.
#include <cmath>
#include <cstdlib>
#include <iostream>
#include <map>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <string>

#include "samplers.hpp"

using nlohmann::json;

namespace {

void require(bool condition, const char* complaint) {
  if (!condition) throw std::invalid_argument(complaint);
}

// Reads "2" or "-3/4". The two parts may be far larger than any integer type, or than a double.
double read_number(const json& value) {
  if (value.is_number()) return value.get<double>();
  const std::string text = value.get<std::string>();
  char* end = nullptr;
  long double number = std::strtold(text.c_str(), &end);
  if (*end == '/') number /= std::strtold(end + 1, &end);
  const double rounded = number;
  require(!text.empty() && *end == '\0' && std::isfinite(rounded), "a number cannot be read");
  return rounded;
}

int read_integer(const json& value, int least, int most, const char* complaint) {
  require(value.is_number_integer() && value >= least && value <= most, complaint);
  return value.get<int>();
}

Request read_request(const json& input) {
  const json& hamiltonian = input.at("hamiltonian");
  Request request;
  request.modes = read_integer(hamiltonian.at("modes"), 0, 10'000'000, "modes is out of range");
  request.beta = read_number(input.at("beta"));
  request.count = read_integer(input.at("count"), 0, 10'000'000, "count is out of range");
  request.seed = input.at("seed").get<std::uint64_t>();
  for (const json& term : hamiltonian.at("terms")) {
    std::vector<int> sites;
    for (const json& site : term.at("sites")) {
      const int least = sites.empty() ? 0 : sites.back() + 1;
      const int most = 2 * request.modes - 1;
      sites.push_back(read_integer(site, least, most, "sites must increase from 0 to 2n - 1"));
    }
    require(!sites.empty() && sites.size() % 2 == 0, "a term needs 2, 4, 6, ... sites");
    request.terms.push_back({read_number(term.at("coefficient")), std::move(sites)});
  }
  return request;
}

// Equal samples are sent once, with their count.
json write_samples(std::vector<Sample> samples, bool weighted) {
  std::map<std::pair<std::vector<Pair>, double>, int> counts;
  for (Sample& sample : samples) ++counts[{std::move(sample.pairs), sample.log_weight}];
  json result = json::array();
  for (const auto& [sample, count] : counts) {
    json& entry = result.emplace_back();
    entry["pairs"] = sample.first;
    if (weighted) entry["log_weight"] = sample.second;
    if (count > 1) entry["count"] = count;
  }
  return result;
}

json answer(const std::string& op, const json& input) {
  if (op == "hello") {
    return {{"name", "the C++ example"},
            {"numbers", "float"},
            {"operations", {"sample_structural", "sample_walk", "sample_exact"}}};
  }
  if (op == "sample_structural") return write_samples(sample_structural(read_request(input)), true);
  if (op == "sample_walk") {
    return write_samples(sample_walk(read_request(input), read_number(input.at("epsilon"))), false);
  }
  if (op == "sample_exact") {
    return write_samples(sample_exact(read_request(input), read_number(input.at("kappa"))), false);
  }
  throw std::invalid_argument("unknown operation " + op);
}

}  // namespace

int main() {
  std::ios::sync_with_stdio(false);
  for (std::string line; std::getline(std::cin, line);) {
    json reply = {{"id", nullptr}};
    try {
      const json message = json::parse(line);
      reply["id"] = message.at("id");
      reply["result"] = answer(message.at("op"), message.at("input"));
    } catch (const std::invalid_argument& refusal) {
      reply["error"] = refusal.what();
    } catch (const json::exception& malformed) {
      reply["error"] = malformed.what();
    }
    // A complaint may quote input that is not UTF-8.
    std::cout << reply.dump(-1, ' ', false, json::error_handler_t::replace) << std::endl;
  }
}
