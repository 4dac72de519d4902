# OSTRICH and its Node binding, from the sources in the npm package ostrich-bindings.
OSTRICH := deps/ostrich/src/main/cpp
HDT := deps/ostrich/deps/hdt/hdt-lib
NODE_HEADERS := $(shell node -p "path.join(process.execPath, '../../include/node')")

ENGINE := $(filter-out %/evaluator.cc,$(wildcard $(OSTRICH)/*/*.cc)) $(OSTRICH)/simpleprogresslistener.cc \
	$(shell find $(HDT)/src -name '*.cpp')
BINDING := lib/ostrich.cc lib/OstrichStore.cc

CXXFLAGS := -O2 -DNDEBUG -DHAVE_KYOTO -DHAS_KYOTO -fPIC -fpermissive -pthread -w \
	-I$(OSTRICH) -I$(HDT)/include -I$(HDT)/src

build/Release/ostrich.node: $(ENGINE:%=objects/%.o) $(BINDING:%=objects/%.o)
	mkdir -p $(@D)
	$(CXX) -shared -pthread $^ -lkyotocabinet -lboost_iostreams -lz -o $@

# The engine needs the old standard, and Node's headers a new one.
$(ENGINE:%=objects/%.o): CXXFLAGS += -std=gnu++11
$(BINDING:%=objects/%.o): CXXFLAGS += -std=gnu++17 -DBUILDING_NODE_EXTENSION \
	-DNODE_GYP_MODULE_NAME=ostrich -I$(NODE_HEADERS) -I../node_modules/nan

objects/%.o: %
	mkdir -p $(@D)
	$(CXX) $(CXXFLAGS) -c $< -o $@
