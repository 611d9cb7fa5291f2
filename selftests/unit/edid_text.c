// SPDX-License-Identifier: GPL-2.0-or-later
/* Tests finding an EDID in the forms in which people have one. */

#include <kselftest_harness.h>

#include "edid-text.h"
#include "edid.h"

/*
 * A form of dump. @start begins each line, and may print the line's offset,
 * its number and its block's number, as arguments 1, 2 and 3.
 */
static const struct form {
	const char *name, *before, *start, *byte, *end, *between_blocks, *after;
	size_t line_bytes;
	bool has_text_column;
} forms[] = {
	{ "plain", "", "", "%02x ", "\n", "", "", 16 },
	{ "one word", "edid=", "", "%02X", "", "", "", 32768 },
	{ "xxd -p", "", "", "%02x", "\n", "", "", 30 },
	{ "edid-decode", "edid-decode (hex):\n\n", "", "%02x ", "\n", "\n",
	  "\n------\n\nBlock 0, Base EDID:\n  00 01 02 03 04 05 06 07 08 '.........'\n", 16 },
	{ "xrandr", "DP-3 connected\n\tEDID:\n", "\t\t", "%02x", "\n", "",
	  "\tGUID:\n\t\t0123456789abcdef0123456789abcdef\n\tmax bpc: 16\n", 16 },
	{ "Xorg", "", "[  4410.72] (II) AMDGPU(0): \t", "%02x", "\n", "",
	  "[  4410.72] (II) AMDGPU(0): EDID vendor \"RHT\", prod id 4336\n", 16 },
	{ "dmesg", "[ 7.10] [drm] EDID is invalid:\n", "[ 7.%1$06zu] \t[%3$02zx] BAD  ", "%02x ",
	  "\n", "", "[ 7.20] i915 0000:00:02.0: [drm] ready\n", 16 },
	{ "journal", "", "Feb 11 10:20:30 ab kernel:         [%3$02zx] GOOD ", "%02x ", "\n",
	  "Feb 11 10:20:30 ab kernel: usb 1-2: new device\n", "", 16 },
	{ "syslog", "", "Feb 11 10:20:30 pc kernel: [ 7.10] #011", "%02x ", "\n", "", "", 16 },
	{ "an old kernel", "Raw EDID:\n", "<3>", "%02x ", "\n", "", "", 16, true },
	{ "xxd -g1", "", "%1$08zx: ", "%02x ", "\n", "", "", 16, true },
	{ "hexdump -v -C", "", "%1$08zx  ", "%02x ", "\n", "", "00000400\n", 16, true },
	{ "offsets like bytes", "", "%2$02zx ", "%02X ", "\n", "", "", 16 },
	{ "cat -n", "", "%2$6zu\t", "%02x ", "\n", "", "", 16 },
	{ "a table", "     00 01 02 03 04 05 06 07 08 09\n", "%1$03zu | ", "%02X ", "\n", "", "",
	  10 },
	{ "xxd -i", "unsigned char e[] = {\n", "  ", "0x%02x, ", "\n", "", "};\nint n = 384;\n",
	  12 },
	{ "commented C", "u8 e[] = {\n", "\t", "0X%X,", " /* 0x10 bytes */\n", "/* next */\n", "};",
	  8 },
	{ "a C string", "", "\"", "\\x%02x", "\"\n", "", ";", 16 },
	{ "the registry", "\"EDID\"=hex:", "  ", "%02x,", "\\\r\n", "", "", 25 },
	{ "e-mail", "On 12 Feb, Ada wrote:\n", "> > ", "%02x ", "\n> >\n", "", "> Ada\n\n10\n",
	  16 },
	{ "colours", "", "", "\033[1;32m%02x\033[0m ", "\n", "", "", 16 },
	{ "old line ends", "", "", "%02x\u00a0", "\r", "", "", 16 },
};

static void append_dump(GString *text, const struct form *form, const uint8_t *edid, size_t bytes)
{
	g_string_append(text, form->before);
	for (size_t at = 0; at < bytes; at += form->line_bytes) {
		size_t end = MIN(at + form->line_bytes, bytes);
		char start[128], printed[128];

		/* printf() must be shown every argument, so all are printed and cut off. */
		snprintf(start, sizeof(start), "%s\f%s", "%1$zu%2$zu%3$zu", form->start);
		snprintf(printed, sizeof(printed), start, at, at / form->line_bytes + 1, at / 128);
		g_string_append(text, at && !(at % 128) ? form->between_blocks : "");
		g_string_append(text, strchr(printed, '\f') + 1);
		for (size_t i = at; i < end; i++)
			g_string_append_printf(text, form->byte, edid[i]);
		for (size_t i = at; form->has_text_column && i < end; i++)
			g_string_append_printf(text, "%s%c", i == at ? " " : "",
					       g_ascii_isprint(edid[i]) ? edid[i] : '.');
		g_string_append(text, form->end);
	}
	g_string_append(text, form->after);
}

/* Appends what a program prints when it is given the bytes. */
static void append_output(GString *text, const char *program, const uint8_t *edid, size_t bytes)
{
	g_autofree char *encoded = g_base64_encode(edid, bytes), *output = NULL;
	g_autofree char *command = g_strdup_printf("sh -c 'echo %s | base64 -d | %s'", encoded,
						   program);

	g_assert_true(g_spawn_command_line_sync(command, &output, NULL, NULL, NULL));
	g_string_append(text, output);
}

/* Empties @text. Returns "found" if it held exactly these bytes, or else what is wrong. */
static const char *search(GString *text, const uint8_t *edid, size_t bytes)
{
	g_autofree char *why = NULL;
	GByteArray *found = edid_in_file((guint8 *)text->str, text->len, &why);
	bool same;

	g_string_truncate(text, 0);
	if (!found)
		return g_intern_string(why);

	same = found->len == bytes && !memcmp(found->data, edid, bytes);
	g_byte_array_unref(found);
	return same ? "found" : "misread";
}

FIXTURE(file) {
	GString *text;
	/* Each of these EDIDs has three blocks. */
	uint8_t edid[EDID_BUILT_MAX_BYTES], other[EDID_BUILT_MAX_BYTES];
};

FIXTURE_SETUP(file)
{
	const EdidTiming others[] = { edid_timing(1400, 1050, 70), edid_timing(2048, 1152, 50) };
	EdidMonitor monitor = {
		7, edid_timing(2256, 1504, 60), others, 2, true, EDID_DISPLAYPORT, true,
	};

	self->text = g_string_new("");
	ASSERT_EQ(384, edid_build(self->edid, &monitor));
	monitor.serial++;
	edid_build(self->other, &monitor);
	/* In a column of text, these bytes look like more of the dump. */
	memcpy(&self->edid[0xb0], "12 34 // abcd *", 15);
}

FIXTURE_TEARDOWN(file)
{
	g_string_free(self->text, true);
}

#define EXPECT_SEARCH(result, bytes) \
	EXPECT_STREQ(result, search(self->text, self->edid, bytes))

TEST_F(file, each_form_gives_its_bytes_even_if_blocks_are_missing)
{
	for (int i = 0; i < ARRAY_SIZE(forms); i++) {
		for (size_t bytes = 128; bytes <= 384; bytes += 128) {
			append_dump(self->text, &forms[i], self->edid, bytes);
			EXPECT_SEARCH("found", bytes) TH_LOG("%s, %zu", forms[i].name, bytes);
		}
	}
}

TEST_F(file, the_output_of_od_and_base64_gives_its_bytes)
{
	/* The first three leave out repeated lines, as hexdump does. */
	static const char *const programs[] = {
		"od -Ax -tx1z", "od -tx1", "od -Ad -tx2 --endian=little", "od -An -v -tx1",
		"base64", "base64 -w0", "base64 -w64 | tr -d =", "base64 | sed \"s/^/> /;G\"",
	};

	for (int i = 0; i < ARRAY_SIZE(programs); i++) {
		for (size_t bytes = 128; bytes <= 384; bytes += 128) {
			append_output(self->text, programs[i], self->edid, bytes);
			g_string_append(self->text, "\n--\nThanks\n");
			EXPECT_SEARCH("found", bytes) TH_LOG("%s, %zu", programs[i], bytes);
		}
	}
}

TEST_F(file, the_encoding_makes_no_difference)
{
	static const char *const encodings[] = { "UTF-8", "UTF-16LE", "UTF-16BE" };

	for (int i = 0; i < ARRAY_SIZE(forms) * ARRAY_SIZE(encodings); i++) {
		g_autofree char *encoded = NULL;
		gsize bytes;

		g_string_append(self->text, "\ufeff");
		append_dump(self->text, &forms[i / 3], self->edid, 384);
		encoded = g_convert(self->text->str, -1, encodings[i % 3], "UTF-8", NULL, &bytes,
				    NULL);
		g_string_append_len(g_string_truncate(self->text, 0), encoded, bytes);
		EXPECT_SEARCH("found", 384) TH_LOG("%s, %s", forms[i / 3].name, encodings[i % 3]);
	}
}

TEST_F(file, a_binary_comes_through_unchanged)
{
	memcpy(&self->edid[384], self->edid, 128);
	for (size_t bytes = 128; bytes <= 512; bytes += 128) {
		g_string_append_len(self->text, (char *)self->edid, bytes);
		EXPECT_SEARCH("found", bytes);
	}
	g_string_append_len(self->text, (char *)self->edid, 129);
	EXPECT_SEARCH("its length is not a multiple of 128 bytes", 0);
}

TEST_F(file, copies_of_one_edid_count_as_one)
{
	for (int i = 0; i < ARRAY_SIZE(forms); i++) {
		append_dump(self->text, &forms[i], self->edid, i % 2 ? 384 : 128);
		g_string_append(self->text, "\nThe same monitor again:\n");
	}
	append_output(self->text, "base64", self->edid, 384);
	EXPECT_SEARCH("found", 384);
}

TEST_F(file, two_different_edids_are_refused)
{
	uint8_t both[2 * 384];

	memcpy(mempcpy(both, self->edid, 384), self->other, 384);
	for (int i = 0; i < ARRAY_SIZE(forms); i++) {
		append_dump(self->text, &forms[i], self->edid, 384);
		g_string_append(self->text, "\"; \"");
		append_dump(self->text, &forms[i], self->other, 384);
		EXPECT_NE(NULL, strstr(search(self->text, NULL, 0), "two different EDIDs"))
			TH_LOG("%s", forms[i].name);

		append_dump(self->text, &forms[i], both, sizeof(both));
		EXPECT_NE(NULL, strstr(search(self->text, NULL, 0), "two different EDIDs"))
			TH_LOG("%s, as one dump", forms[i].name);
	}

	append_output(self->text, "base64", self->other, 384);
	append_dump(self->text, &forms[0], self->edid, 384);
	EXPECT_SEARCH("it holds two different EDIDs, on lines 1 and 8: keep one", 0);
}

TEST_F(file, a_dump_that_has_lost_or_gained_a_line_is_refused)
{
	g_string_append(self->text, "My monitor:\n");
	append_dump(self->text, &forms[0], self->edid, 240);
	EXPECT_NE(NULL, strstr(search(self->text, NULL, 0), "begins on line 2 has 240 bytes"));
	append_dump(self->text, &forms[0], self->edid, 400);
	EXPECT_NE(NULL, strstr(search(self->text, NULL, 0), "has 400 bytes"));
}

TEST_F(file, text_without_the_header_is_refused)
{
	EXPECT_NE(NULL, strstr(search(self->text, NULL, 0), "does not begin"));
	append_dump(self->text, &forms[0], self->edid + 128, 128);
	EXPECT_NE(NULL, strstr(search(self->text, NULL, 0), "does not begin"));
}

TEST_HARNESS_MAIN
