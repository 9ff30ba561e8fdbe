# Builds the plug-in as VST3, CLAP and LV2, under bin/. README.md has the steps.

# The folder of the DISTRHO Plugin Framework. Debian's dpf-source package puts it here.
DPF ?= /usr/share/dpf

ifeq ($(wildcard $(DPF)/Makefile.plugins.mk),)
$(error DPF is not in $(DPF). Install dpf-source, or give its folder: make DPF=FOLDER)
endif

NAME = @NAME@
FILES_DSP = plugin.cpp patch.c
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

# An LV2 is described in Turtle files, which this program of DPF's has the plug-in write.
$(DESCRIBER): $(DPF)/utils/lv2-ttl-generator/lv2_ttl_generator.c
	@mkdir -p build
	$(CC) $< -o $@ $(if $(LINUX),-ldl)

bin/$(NAME).lv2/manifest.ttl: $(lv2) $(DESCRIBER)
	cd $(@D) && ../../$(DESCRIBER) ./$(notdir $(lv2))
