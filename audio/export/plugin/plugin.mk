# Builds the plug-in as VST3, CLAP and LV2, under bin/. README.md has the steps.

# The folder of the DISTRHO Plugin Framework. Debian's dpf-source package puts it here.
DPF ?= /usr/share/dpf

ifeq ($(wildcard $(DPF)/Makefile.plugins.mk),)
$(error DPF is not in $(DPF). Install dpf-source, or give its folder: make DPF=FOLDER)
endif

NAME = @NAME@
FILES_DSP = patch.c
EXTRA_DEPENDENCIES = DistrhoPluginInfo.h
DPF_PATH = $(DPF)
DPF_TARGET_DIR = bin
DPF_BUILD_DIR = build

include $(DPF)/Makefile.plugins.mk

# DPF turns on -ffast-math, which would remove the patch's checks for NaN and change its rounding.
BUILD_C_FLAGS += -fno-fast-math
BUILD_CXX_FLAGS += -fno-fast-math
# At DPF's -O3 the patch is slower to build, and no faster.
BUILD_C_FLAGS += -O2

DESCRIBER = build/lv2_ttl_generator$(APP_EXT)

all: vst3 clap bin/$(NAME).lv2/manifest.ttl

# DPF 1.6 lets a CLAP host save the parameters only if the plug-in has further state. That would make an LV2
# ask more of its host, so the CLAP gets a build of its own.
$(vst3) $(lv2): build/plugin.o
$(clap): build/plugin-clap.o
build/plugin-clap.o build/DistrhoPluginMain_CLAP.cpp.o: BUILD_CXX_FLAGS += -DDISTRHO_PLUGIN_WANT_STATE=1

build/plugin.o build/plugin-clap.o: plugin.cpp patch.h DistrhoPluginInfo.h
	@mkdir -p build
	@echo "Compiling $< ($(@F))"
	$(SILENT)$(CXX) $< $(BUILD_CXX_FLAGS) -c -o $@

# An LV2 is described in Turtle files, which this program of DPF's has the plug-in write.
$(DESCRIBER): $(DPF)/utils/lv2-ttl-generator/lv2_ttl_generator.c
	@mkdir -p build
	$(CC) $< -o $@ $(if $(LINUX),-ldl)

bin/$(NAME).lv2/manifest.ttl: $(lv2) $(DESCRIBER)
	cd $(@D) && ../../$(DESCRIBER) ./$(notdir $(lv2))
