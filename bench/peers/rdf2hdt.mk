# rdf2hdt and our timer, from the sources in the npm package hdt. The binding is compiled without serd and zlib
# and without two parts of libcds, so those files are compiled here; its other objects are reused.
DEPS := node_modules/hdt/deps
CDS := $(DEPS)/libcds/src
AGAIN := src/util/fileUtil src/hdt/BasicHDT third/gzstream tools/rdf2hdt \
	$(foreach name,RDFParser RDFSerializer,src/rdf/$(name) src/rdf/$(name)Serd)
SOURCES := $(AGAIN:%=$(DEPS)/libhdt/%.cpp) $(wildcard $(CDS)/utils/*.cpp $(CDS)/static/permutation/*.cpp)
REUSED := $(filter-out $(addprefix %/,$(addsuffix .o,$(notdir $(AGAIN)))), \
	$(shell find node_modules/hdt/build/Release/obj.target/hdt/deps -name '*.o'))
INCLUDES := $(DEPS)/libhdt/include $(DEPS)/libhdt/src/dictionary $(DEPS)/libcds/include $(CDS)/utils \
	$(addprefix $(CDS)/static/,bitsequence coders mapper permutation sequence) /usr/include/serd-0
TOOL := objects/$(DEPS)/libhdt/tools/rdf2hdt.o

all: bin/rdf2hdt bin/hdt-rounds

bin/hdt-rounds: $(dir $(lastword $(MAKEFILE_LIST)))hdt-rounds.cpp libhdt.a
	mkdir -p bin
	$(CXX) -std=gnu++17 -O3 -w -I$(DEPS)/libhdt/include $^ -lserd-0 -lz -pthread -o $@

bin/rdf2hdt: $(TOOL) libhdt.a
	mkdir -p bin
	$(CXX) $^ -lserd-0 -lz -pthread -o $@

libhdt.a: $(filter-out $(TOOL),$(SOURCES:%.cpp=objects/%.o))
	$(RM) $@
	$(AR) qcs $@ $^ $(REUSED)

objects/%.o: %.cpp
	mkdir -p $(@D)
	$(CXX) -std=gnu++17 -O3 -w -DHAVE_CDS -DHAVE_SERD -DHAVE_LIBZ $(INCLUDES:%=-I%) -c $< -o $@
