// SPDX-License-Identifier: GPL-2.0-or-later
/* All that reads a user's text or file. The first byte picks which. */

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "../../tools/ctl/dump.h"
#include "../../tools/ctl/image.h"
#include "../../tools/ctl/load-script.h"
#include "../../tools/ctl/mode.h"
#include "bars.h"
#include "edid-facts.h"
#include "edid-text.h"
#include "target.h"
#include "y4m.h"

static void read_mode(const uint8_t *bytes, size_t length)
{
	struct mode_request request;
	struct mode_error error = { };
	drmModeModeInfo mode;

	if (!mode_parse((const char *)bytes, length, &request, &error)) {
		assert(error.text[0]);
	} else if (!request.has_timing) {
		mode_cvt(&request, request.refresh_hz ?: 60, false, &mode);
		mode_cvt(&request, request.refresh_hz ?: 60, true, &mode);
	}
}

static void read_image(const uint8_t *bytes, size_t length)
{
	struct image_error error = { };
	struct image image;

	if (image_decode(bytes, length, &image, &error))
		free(image.pixels);
	else
		assert(error.text[0]);
}

static void read_dump(const uint8_t *bytes, size_t length)
{
	char *text = strndup((const char *)bytes, length);
	static struct dump dump;
	unsigned int line;

	dump_parse(text, &dump, &line);
	free(text);
}

static void check_step(const struct plan *plan, const struct step *step)
{
	const struct board *board = plan->target.board;
	bool large = board == &vsc_board || board == &cdi_board;
	uint64_t end = (uint64_t)step->offset + step->bytes;

	if (step->kind == STEP_MEMORY)
		assert(end <= plan->target.vram_bytes &&
		       step->value + step->bytes <= plan->data_bytes);
	else if (step->kind == STEP_CHIPS)
		assert(end <= (large ? 8 << 20 : TFBVC_CHIPS_MIN_BYTES) && !(end % step->bytes));
	else if (step->kind == STEP_CARRIER)
		assert(end <= TFBVC_CARRIER_BYTES && step->bytes == 4 && !(end % 4));
}

/* A script that is accepted must stay inside the BARs. Small memories keep the runs short. */
static void read_script(const uint8_t *bytes, size_t length)
{
	static const struct target targets[] = {
		{ &c80_board, false, 0x4000, 0x4000, 1 }, { &c80_board, true, 0x4000, 0x2000 },
		{ &tfb_board, false, 0x4000, 0x4000 }, { &vsc_board, false, 0x4000, 0x4000 },
		{ &cdi_board, false, 0x4000, 0x2000 },
	};
	static struct plan plan;
	char *text = malloc(length + 1);
	struct board_line board;
	unsigned int line;
	bool readable;

	plan = (struct plan){ };
	readable = script_clean(&plan, (const char *)bytes, length, text, &line) &&
		   script_find_board(&plan, text, &board, &line);

	for (size_t i = 0; readable && i < ARRAY_SIZE(targets); i++) {
		plan = (struct plan){ targets[i] };
		if (length % 4)
			plan_reset(&plan);
		if (script_plan(&plan, text, &line))
			plan_start(&plan);
		else
			assert(plan.fault[0] && line);

		for (size_t step = 0; !plan.fault[0] && step < plan.count; step++)
			check_step(&plan, &plan.steps[step]);
		plan_free(&plan);
	}
	free(text);
}

static void read_edid(const uint8_t *bytes, size_t length)
{
	char *why = NULL;
	GByteArray *edid = edid_in_file(bytes, length, &why);

	assert(!edid != !why);
	if (edid) {
		assert(edid->len && !(edid->len % EDID_BLOCK_BYTES));
		edid_facts(edid->data, edid->len);
		edid_damage(edid->data, edid->len);
		g_byte_array_unref(edid);
	}
	g_free(why);

	/* The EDID in a saved state need have neither a header nor whole blocks. */
	edid_facts(bytes, length);
	edid_damage(bytes, length);
}

/*
 * Chance would seldom spell a form's labels, so this starts from valid @text, which it frees.
 * The input is a list of edits, each a place in the text and a byte to put there.
 */
static void read_edited(GString *text, const uint8_t *edits, size_t length,
			typeof(read_mode) *read)
{
	enum { PLACE_HIGH, PLACE_LOW, BYTE, EDIT_BYTES };

	read((const uint8_t *)text->str, text->len);
	for (size_t at = 0; at + EDIT_BYTES <= MIN(length, 16 * EDIT_BYTES); at += EDIT_BYTES) {
		const uint8_t *edit = edits + at;
		size_t place = (edit[PLACE_HIGH] << 8 | edit[PLACE_LOW]) % text->len;

		if (edit[BYTE] & 0x80)
			g_string_insert_c(text, place, edit[BYTE] & 0x7f);
		else
			text->str[place] = edit[BYTE];
		read((const uint8_t *)text->str, text->len);
	}
	g_string_free(text, true);
}

static void read_edited_mode(const uint8_t *bytes, size_t length)
{
	static const char *const forms[] = {
		"quiet video=DP-1:d video=HDMI-A-1:1280x800MR-24@60ie,rotate=90 video=TV:PAL",
		"output DP-1 mode --custom 1600x900 @ 59.9Hz\nmonitor=DP-1,1600x900@59.9,0x0,1",
		"monitor = DP-1, modeline 40 800 840 968 1056 600 601 605 628 +hsync, auto, 1",
		"800x600 (0x1) 40.000MHz +HSync Interlace *current\n"
		"h: width 800 start 840 end 968 total 1056 skew 1 clock 37.88KHz\n"
		"v: height 600 start 601 end 605 total 628 clock 60.32Hz\n",
		"DTD 2: 800x600i 60.3 Hz 4:3 37.9 kHz 40.0 MHz\n"
		"Hfront 40 Hsync 128 Hback 88 Hpol P Hborder 8\n"
		"Vfront 1 Vsync 4 Vback 23 Vpol P Vborder 1 Both Fields\n",
		"mode \"a\"\ngeometry 800 600 800 600 8\ntimings 25001 88 40 23 1 128 4\n"
		"hsync high\nlaced true\ndouble true\nendmode\n",
		"t { clock-frequency = <0x2625a00>; hactive = <800>; vactive = <600>; // a\n"
		"hfront-porch = <1 40 99>; hsync-len = < 128 >; hback-porch = <88>; /* b */\n"
		"vfront-porch = <1>; vsync-len = <4>; vback-porch = <23>; hsync-active = <1>;\n"
		"vsync-active = <0>; doubleclk; };",
	};

	if (length)
		read_edited(g_string_new(forms[bytes[0] % ARRAY_SIZE(forms)]), bytes + 1,
			    length - 1, read_mode);
}

static void read_edited_script(const uint8_t *bytes, size_t length)
{
	static const char *const forms[] = {
		"HESYNC1\t0x000F (a)\nF0STADR = 0xA000 0000;\nFTCTL.FTE: 1\nCURSOR_X = 10B\n"
		"PALETTE[254] = 0..$ffffff * 2\nSPRITE_DATA = 1, 2\ndot_clock_mhz = 25,175\n"
		"board = c80,stock=on\n",
		"REG_3C = 0xF8\nBASE = 1Fh\nSOFTRESET~ = 1\nwait 1\nREG_0C = 2 // a\n"
		"carrier.GENLOCK = 1\nboard = tfb,vram_kb=16\nsource = a\n",
		"Control Register 2 = 14 (hex)\nrepeat 2\nrepeat 3\nXY[15] = >01 * 4\nend\nend\n"
		"TO_MEMORY[1022] = 0 0\nRESET = 1\nLIST[9] = 1\nSIZE[7] = 0b11 /* a */\n",
		"at 0xA01ff0\nCL62 = 1 2\nbytes 1 * 2\nwords 1..9 * 3\nat 0\nlongs \\$10\n"
		"DCR1.DE = 1\nXTAL_HZ = 30000000\n",
	};

	if (length)
		read_edited(g_string_new(forms[bytes[0] % ARRAY_SIZE(forms)]), bytes + 1,
			    length - 1, read_script);
}

static void read_edited_edid(const uint8_t *bytes, size_t length)
{
	enum { BASE64 = 1, OFFSETS = 2, STARS = 4, SPACES = 8, LINE_BYTES = 16 };
	const EdidMonitor monitor = {
		1, edid_timing(4096, 2160, 50), .kind = EDID_HDMI, .hdr = true,
	};
	uint8_t edid[EDID_BUILT_MAX_BYTES], style = length ? bytes[0] : 0;
	size_t size = edid_build(edid, &monitor);
	char *encoded = g_base64_encode(edid, size);
	GString *text = g_string_new(style & BASE64 ? encoded : "");

	g_free(encoded);
	for (size_t at = 0; !(style & BASE64) && at < size; at += LINE_BYTES) {
		if (style & STARS && at && !memcmp(&edid[at], &edid[at - LINE_BYTES], LINE_BYTES)) {
			g_string_append(text, g_str_has_suffix(text->str, "*\n") ? "" : "*\n");
			continue;
		}
		if (style & OFFSETS)
			g_string_append_printf(text, "%08zx  ", at);
		for (size_t i = at; i < at + LINE_BYTES; i++)
			g_string_append_printf(text, style & SPACES ? "%02x " : "%02x", edid[i]);
		g_string_append_c(text, '\n');
	}
	read_edited(text, bytes + !!length, length - !!length, read_edid);
}

/* A frame has just the size that the header gives it, so that a read past its end is found. */
static void read_clip(const uint8_t *bytes, size_t length)
{
	uint32_t row[VIDEO_MAX_SIDE];
	VideoTiming timing;
	char *why = NULL;
	uint8_t *frame;
	Y4m clip;

	if (!y4m_parse_header((const char *)bytes, length, &clip, &why) ||
	    !video_timing(&clip.format, &timing, &why)) {
		assert(why);
		g_free(why);
		return;
	}
	frame = calloc(1, y4m_frame_bytes(&clip));
	y4m_draw_row(&clip, frame, timing.height - 1, row);
	free(frame);
}

static void read_edited_clip(const uint8_t *bytes, size_t length)
{
	static const char *const samplings[] = { "420mpeg2", "411", "444", "mono" };
	GString *header = g_string_new("YUV4MPEG2 W33 H34 F25:1 It XCOLORRANGE=FULL C");

	g_string_append_printf(header, "%s\n", samplings[length % ARRAY_SIZE(samplings)]);
	read_edited(header, bytes, length, read_clip);
}

/* A row has just the mode's width, so that a write past its end is found. */
static void read_input_mode(const uint8_t *bytes, size_t length)
{
	char *text = strndup((const char *)bytes, length), *why = NULL;
	VideoFormat format;
	VideoTiming timing;

	if (video_parse_mode(text, &format) && video_timing(&format, &timing, &why)) {
		uint32_t *row = malloc(timing.width * sizeof(*row));

		assert(timing.clock_hz && timing.left_dots + timing.width < timing.line_dots);
		for (uint32_t y = 0; y < timing.height; y += timing.height / 16)
			bars_draw_row(&timing, timing.clock_hz, y, row);
		free(row);
	}
	g_free(why);
	free(text);
}

static void read_edited_input_mode(const uint8_t *bytes, size_t length)
{
	read_edited(g_string_new(length % 2 ? "720x480i@59.94" : "33x32p@240"), bytes, length,
		    read_input_mode);
}

void fuzz_parsers(const uint8_t *bytes, size_t length)
{
	static typeof(read_mode) * const readers[] = {
		read_mode, read_image, read_dump, read_edid, read_edited_mode, read_edited_edid,
		read_script, read_edited_script,
		read_edited_clip, read_edited_input_mode,
	};

	if (length)
		readers[bytes[0] % ARRAY_SIZE(readers)](bytes + 1, length - 1);
}
