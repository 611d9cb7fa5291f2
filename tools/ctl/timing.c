// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * tfbvc-ctl timing: computes a board's registers for a mode. It is linked with
 * the driver's own timing code, and needs no device.
 */

#include <string.h>

#include "board.h"
#include "cli.h"
#include "features/tfbvc_fitter_timing.h"
#include "format.h"
#include "report.h"

struct job {
	const struct board *board;
	/*
	 * The board as the launcher's --board names it, such as "c80,stock=on".
	 */
	const char *board_name;
	struct tfbvc_limits limits;
	const struct format *format;
	struct named_mode asked;
	/* The asked mode as the chip must run it, with each repeated pixel and line counted. */
	struct tfbvc_mode cable;
	struct tfbvc_setup setup;
};

/*
 * --board also takes the launcher's form, NAME,PROPERTY=VALUE, in place of
 * --stock and --vram-kb. This stores those properties, and returns NAME.
 */
static char *take_properties(const char *text, bool *stock, const char **vram_kb)
{
	char *rest = text_of("%s", text), *name = strsep(&rest, ",");

	while (rest) {
		char *value = strsep(&rest, ","), *property = strsep(&value, "=");

		if (value && !strcmp(property, "vram_kb"))
			*vram_kb = value;
		else if (value && !strcmp(property, "stock") && !strcmp(value, "on"))
			*stock = true;
		else
			die("--board takes only stock=on and vram_kb=N, not all of '%s'", text);
	}

	return name;
}

static void choose_board(struct job *job, const char *text, bool stock, const char *vram_kb)
{
	const char *name = take_properties(text, &stock, &vram_kb);
	const struct board *board = board_named(name);
	const struct memory *memory;
	const char *sizes = "";
	uint32_t bytes;

	if (!board)
		die("unknown board '%s'; there are %s", name, board_names());
	if (stock && !board->stock_limits)
		die("--stock does not apply to %s, which always has its documented limits",
		    board->name);

	job->board = board;
	job->board_name = text_of("%s%s", board->name, stock ? ",stock=on" : "");
	job->limits = stock ? *board->stock_limits : *board->limits;
	if (!vram_kb)
		return;

	bytes = cli_whole("--vram-kb", vram_kb, 1, UINT32_MAX >> 10) << 10;
	if (bytes == job->limits.vram_bytes)
		return;
	if (!board->smaller_memories)
		die("--vram-kb: %s always has %u", job->board_name, job->limits.vram_bytes >> 10);

	for (memory = board->smaller_memories; memory->vram_bytes != bytes; memory++) {
		if (!memory->vram_bytes)
			die("--vram-kb: %s has %s or %u", board->name, sizes + strlen(", "),
			    job->limits.vram_bytes >> 10);
		sizes = text_of("%s, %u", sizes, memory->vram_bytes >> 10);
	}

	job->board_name = text_of("%s,vram_kb=%u", job->board_name, bytes >> 10);
	job->limits.vram_bytes = bytes;
	job->limits.bank_bytes = memory->bank_bytes;
}

static uint32_t pixel_copies(const drmModeModeInfo *mode)
{
	return mode->flags & DRM_MODE_FLAG_DBLCLK ? 2 : 1;
}

static uint32_t line_copies(const drmModeModeInfo *mode)
{
	return (mode->flags & DRM_MODE_FLAG_DBLSCAN ? 2 : 1) * (mode->vscan ?: 1);
}

static bool repeats(const drmModeModeInfo *mode)
{
	return pixel_copies(mode) > 1 || line_copies(mode) > 1;
}

static bool fit(struct job *job, const drmModeModeInfo *mode, struct tfbvc_refusal *why)
{
	job->cable = (struct tfbvc_mode){
		.clock_khz = mode->clock,
		.h = { mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal,
		       mode->flags & DRM_MODE_FLAG_PHSYNC },
		.v = { mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal,
		       mode->flags & DRM_MODE_FLAG_PVSYNC },
		.interlaced = mode_is_interlaced(mode),
	};

	return tfbvc_fitter_repeat(&job->limits, &job->cable, pixel_copies(mode), line_copies(mode),
				   why) &&
	       tfbvc_fit(job->board->chip, &job->limits, &job->cable, job->format->fourcc,
			 &job->setup, why);
}

static uint32_t excess(const struct tfbvc_refusal *why)
{
	if (why->relation == TFBVC_NOT_A_MULTIPLE)
		return why->value % why->limit;

	return max(why->value, why->limit) - min(why->value, why->limit);
}

static char *refusal_text(const struct tfbvc_refusal *why)
{
	const char *relation = tfbvc_relation_text(why->relation);

	if (why->relation == TFBVC_UNSUPPORTED)
		return text_of("%s %s", why->what, relation);

	return text_of(why->relation == TFBVC_NOT_A_MULTIPLE ? "%s, %u %s, %s %u: it is %u over" :
		       "%s, %u %s, %s %u by %u",
		       why->what, why->value, why->unit, relation, why->limit, excess(why));
}

/* Returns what the driver's refusal leaves unsaid about a mode that repeats. */
static const char *repeat_reason(const struct job *job)
{
	if (!repeats(&job->asked.mode))
		return "";
	if (job->limits.caps & TFBVC_CAP_FITTER)
		return " (the chip's timing counts each repeated line and pixel)";

	return line_copies(&job->asked.mode) > 1 ?
	       ": it has no fitter or mixer, and its chip cannot repeat a progressive line" :
	       ": it has no fitter or mixer to stretch the picture";
}

static _Noreturn void refuse(const struct job *job, const struct tfbvc_refusal *why, bool json)
{
	const char *message = text_of("%s%s", refusal_text(why), repeat_reason(job));

	if (json) {
		report_begin(json);
		report_open("refusal", false);
		report_text("message", message);
		report_text("what", why->what);
		if (why->relation != TFBVC_UNSUPPORTED) {
			report_whole("value", why->value);
			report_whole("limit", why->limit);
			report_whole("by", excess(why));
			report_text("unit", why->unit);
		}
		report_close();
		report_end();
	}

	quit(STATUS_NO, "%s cannot show %s (%s) in %s: %s", job->board_name,
	     mode_name(&job->asked.mode), job->asked.source, job->format->name, message);
}

static void choose_timing(struct job *job, const struct mode_request *request, bool json)
{
	struct named_mode candidates[MAX_CANDIDATES];
	size_t count = mode_candidates(request, board_modes(job->board), candidates);
	struct tfbvc_refusal why;

	for (size_t i = 0; i < count; i++) {
		job->asked = candidates[i];
		if (fit(job, &job->asked.mode, &why))
			return;
	}

	/* No timing fits. Explain the likeliest, which the user had in mind. */
	job->asked = candidates[0];
	fit(job, &job->asked.mode, &why);
	refuse(job, &why, json);
}

static void report_repetition(const drmModeModeInfo *asked, const drmModeModeInfo *cable)
{
	report_text("mode", mode_line(asked));
	report_text("cable_mode", mode_line(cable));
	report_note("The registers and the figures are for cable_mode, which the chip runs.");
	report_note("The carrier's fitter stretches the %ux%u picture to %ux%u.", asked->hdisplay,
		    asked->vdisplay, cable->hdisplay, cable->vdisplay);
	if (line_copies(asked) > 1)
		report_note("The C80's own line repeat (ILR) works only with interlace.");
}

static void report_result(const struct job *job, const drmModeModeInfo *mode)
{
	const struct format *scanned = format_of(job->setup.format->fourcc);
	const char *asked = mode_line(&job->asked.mode), *result = mode_line(mode);
	bool rounded = !tfbvc_same_mode(&job->cable, &job->setup.mode);

	report_open("registers", false);
	job->board->report_timing(&job->limits, &job->setup);
	report_close();

	report_gap();
	report_text("board", job->board_name);
	report_text("source", job->asked.source);
	if (repeats(&job->asked.mode))
		report_repetition(&job->asked.mode, mode);
	else
		report_text("mode", result);
	report_flag("rounded", rounded);
	if (rounded) {
		report_text("asked_mode", asked);
		if (job->board->chip->only_modes)
			report_note("The chip's own timing takes its place.");
		else
			report_note("The porches were rounded: one %s counts %u dots.",
				    job->board->count_name, job->setup.step_dots);
	}
	report_text("format", job->format->name);
	report_text("scanout_format", scanned->name);
	if (scanned != job->format)
		report_note("The driver converts %s to %s.", job->format->long_name,
			    scanned->long_name);
	report_whole("pitch_bytes", job->setup.pitch_bytes);
	report_whole("frame_bytes", (uint64_t)job->setup.pitch_bytes * mode->vdisplay);
	report_real("dot_clock_mhz", mode->clock / 1000.0, 3);
	report_real("count_clock_mhz", mode->clock / 1000.0 / job->setup.step_dots, 3);
	report_real("line_rate_khz", (double)mode->clock / mode->htotal, 3);
	report_real("refresh_hz", mode_refresh_hz(mode), 3);
	if (mode_is_interlaced(mode))
		report_real("frame_rate_hz", mode_refresh_hz(mode) / 2, 3);
}

/*
 * Each limit is printed under the name of the carrier register that holds it.
 */
static void report_limits(const struct tfbvc_limits *limits)
{
	report_register("CAPS", limits->caps);
	report_register("STRAPS", limits->straps);
	report_whole("VRAM_BYTES", limits->vram_bytes);
	report_whole("BANK_BYTES", limits->bank_bytes);
	report_whole("DOT_MAX_KHZ", limits->dot_max_khz);
	report_whole("TIMER_MAX_KHZ", limits->timer_max_khz);
	report_whole("SHIFT_MAX_KHZ", limits->shift_max_khz);
	report_whole("MAX_SIZE.WIDTH", limits->max_width);
	report_whole("MAX_SIZE.HEIGHT", limits->max_height);
}

static void write_diagram(const struct job *job, const drmModeModeInfo *mode, const char *path)
{
	char *title = text_of("%s in %s on %s (%s)", mode_name(mode), job->format->name,
			      job->board_name, job->asked.source);

	diagram_write_svg(path, title, mode);
}

static int run_timing(char **argv)
{
	const char *board = boards[0]->name, *format = "XR24", *vram_kb = NULL, *svg = NULL;
	bool stock = false, json = false, limits = false;
	const struct cli_option options[] = {
		{ "board", .value = &board },
		{ "stock", .flag = &stock },
		{ "vram-kb", .value = &vram_kb },
		{ "format", .value = &format },
		{ "json", .flag = &json },
		{ "svg", .value = &svg },
		{ "limits", .flag = &limits },
		{ }
	};
	char **operands = cli_parse(&timing_command, argv, options, NULL);
	struct mode_request request;
	drmModeModeInfo mode;
	struct job job;

	choose_board(&job, board, stock, vram_kb);
	job.format = format_named(format);
	if (limits) {
		if (*operands || svg)
			die("--limits takes no mode, and draws nothing");
		report_begin(json);
		report_limits(&job.limits);
		report_end();
		return STATUS_YES;
	}

	request = mode_from_operands(operands);
	choose_timing(&job, &request, json);
	mode = board_mode(&job.setup.mode, job.asked.mode.flags &
			  ~(DRM_MODE_FLAG_DBLSCAN | DRM_MODE_FLAG_DBLCLK));
	if (svg)
		write_diagram(&job, &mode, svg);

	report_begin(json);
	report_result(&job, &mode);
	report_end();

	return STATUS_YES;
}

const struct command timing_command = {
	.name = "timing",
	.summary = "compute a board's registers for a mode; needs no device",
	.help = "usage: tfbvc-ctl timing [OPTION...] MODE\n\n"
		"Prints the registers that the driver would write, and the rates that result.\n"
		"MODE is 1024x768@60, 1080i50, nine numbers, a Modeline, the output of cvt or\n"
		"gtf, an xrandr --newmode line, or - for standard input. It may also be the\n"
		"kernel's video=, a line of sway's or Hyprland's configuration, a mode from\n"
		"modetest, xrandr --verbose, edid-decode or fb.modes, or a panel-timing node.\n\n"
		"  --board NAME     c80 (the default), tfb, vsc or cdi\n"
		"  --stock          c80 with the limits of TI's own board\n"
		"  --vram-kb N      KiB of video memory, for tfb or cdi\n"
		"  --format FOURCC  XR24 (the default), RG16, XR15, RGB8, C8, C4, C2 or C1\n"
		"  --json           print JSON\n"
		"  --svg FILE       also draw the timing diagram\n"
		"  --limits         print the board's limits instead\n\n"
		"The status is 1 if the board cannot show the mode, and 2 for bad input.\n",
	.run = run_timing,
};
