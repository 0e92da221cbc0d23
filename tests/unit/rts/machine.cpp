#include "tests/unit/rts/machine.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <stdexcept>

namespace m2c::test {

Machine::Machine(MachineOptions options)
    : options_(std::move(options)),
      heap_(m2_heap_memory(&options_.program, options_.heap)),
      stack_(options_.stack) {
  const auto handle = reinterpret_cast<m2_handle>(this);
  m2_settings settings{};
  settings.input = {read, handle};
  settings.output = {write, handle, 0};
  settings.stress = static_cast<int>(options_.stress);
  settings.keep_cafs = static_cast<int>(options_.keep_cafs);
  const m2_memory memory{heap_.data(), options_.heap, stack_.data(), stack_.size()};
  ctx_ = m2_open(&options_.program, &memory, &settings);
  if (ctx_ == nullptr) throw std::length_error("no room for a context");
}

const char* Machine::write(m2_handle handle, const char* bytes, std::size_t size) {
  auto& self = *reinterpret_cast<Machine*>(handle);
  self.transcript.append(bytes, size);
  return self.write_failure;
}

const char* Machine::read(m2_handle handle, char* bytes, std::size_t* size, int* ended) {
  auto& self = *reinterpret_cast<Machine*>(handle);
  std::vector<std::string>& input = self.options_.input;
  self.transcript += '?';
  *size = input.empty() ? 0 : input.front().copy(bytes, *size);
  *ended = static_cast<int>(input.empty());
  if (!input.empty() && input.front().erase(0, *size).empty()) input.erase(input.begin());
  return nullptr;
}

std::string Machine::text(const Action& action) {
  const m2_action print = [](m2_ctx* ctx, m2_value* sp, void* data) {
    m2_stdout(ctx, sp, M2_FALSE, (**static_cast<const Action**>(data))(ctx, sp));
  };
  const Action* data = &action;
  std::array<char, 200> message{};
  transcript.clear();
  status = m2_try(ctx_, print, static_cast<void*>(&data), options_.stack, message.data(),
                  message.size());
  return status == M2_OK ? transcript : message.data();
}

std::string Machine::number(const Action& action) {
  return text([&](m2_ctx* ctx, m2_value* sp) {
    return m2_shownum(ctx, sp, evaluate(ctx, sp, action(ctx, sp)), M2_NIL);
  });
}

m2_value make(m2_ctx* ctx, m2_value* sp, const m2_info& info,
              std::initializer_list<m2_value> fields) {
  const std::size_t words = 1 + fields.size();
  std::copy(fields.begin(), fields.end(), sp);
  if (m2_heap_is_short(ctx, words) != 0) m2_collect(ctx, sp + fields.size(), words);
  m2_value* const cell = m2_take(ctx, words);
  cell[0] = M2_HEADER(info);
  std::copy_n(sp, fields.size(), cell + 1);
  if (info.kind == M2_KIND_SUSPENSION || info.kind == M2_KIND_SELECTOR) return M2_SUSPENSION(cell);
  return info.kind == M2_KIND_CONSTRUCTOR ? M2_CON(cell, info.index) : M2_OBJECT(cell);
}

m2_value evaluate(m2_ctx* ctx, m2_value* sp, m2_value value) {
  return m2_try_eval(&value) != 0 ? value : m2_eval(ctx, sp, value);
}

m2_value make_string(m2_ctx* ctx, m2_value* sp, std::string_view text) {
  const m2_text constant{M2_HEADER(m2_text_info), text.data(), text.size()};
  return text.empty() ? M2_NIL
                      : m2_force(ctx, sp, m2_append_text(ctx, sp, M2_OBJECT(&constant), M2_NIL));
}

m2_value make_number(m2_ctx* ctx, m2_value* sp, std::string_view numeral) {
  return m2_numval(ctx, sp, make_string(ctx, sp, numeral), nullptr);
}

}  // namespace m2c::test
