# Needs GCC or Clang, and nlohmann/json (Debian's nlohmann-json3-dev). Then:
#   make && fermigibbs conform -- build/port
BUILD ?= build
CXXFLAGS ?= -O2 -Wall -Wextra
OBJECTS := $(patsubst %.cpp,$(BUILD)/%.o,$(wildcard *.cpp))

$(BUILD)/port: $(OBJECTS)
	$(CXX) $(LDFLAGS) $^ -o $@

$(BUILD)/%.o: %.cpp
	@mkdir -p $(BUILD)
	$(CXX) -std=c++17 $(CPPFLAGS) $(CXXFLAGS) -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
