// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "isis/diagnose/exam.h"

void exam_report(struct exam *exam, struct finding *finding)
{
	char **fix;

	exam->findings++;
	out_object_begin(NULL);
	out_string("fault", "", finding->fault);
	if (attrs_have(exam->router, ISIS_A_VRF))
		out_untrusted("vrf", "vrf", attrs_string(exam->router, ISIS_A_VRF));
	if (finding->dev.left)
		out_untrusted("interface", "dev", finding->dev);
	if (finding->system_id)
		print_system("system-id", "router", finding->system_id, ISIS_SYSTEM_ID_LEN);
	out_line(1);
	out_string("problem", "", finding->problem);
	free(finding->problem);
	out_array_begin("fix", NULL);
	array_for_each(fix, finding->fixes, ARRAY_SIZE(finding->fixes)) {
		out_line(1);
		out_string(NULL, "fix:", *fix);
		free(*fix);
	}
	out_array_end();
	out_object_end();
}

/* A device's name may hold anything but a slash, a colon or a space. */
struct shell_word shell_word(struct isis_cursor word)
{
	struct shell_word quoted = { "$'" }, plain = {};
	size_t len = strlen(quoted.s), count = 0;
	bool is_plain = word.left;
	u8 byte;

	while (len + sizeof("\\xNN'") <= sizeof(quoted.s) && isis_cursor_u8(&word, &byte)) {
		bool safe = byte && byte < 0x80 && (isalnum(byte) || strchr("._-/=@+", byte));

		len += snprintf(quoted.s + len, sizeof(quoted.s) - len, safe ? "%c" : "\\x%02x",
				byte);
		plain.s[count++] = (char)byte;
		is_plain &= safe;
	}
	quoted.s[len] = '\'';
	return is_plain ? plain : quoted;
}

static __printf(3, 0) char *command_of(const char *in_netns, const char *words, const char *fmt,
				       va_list args)
{
	char rest[2 * sizeof(struct shell_word)];

	vsnprintf(rest, sizeof(rest), fmt, args);
	if (!out_options.netns)
		return format_text("%s %s", words, rest);
	if (!in_netns)
		return format_text("ip netns exec %s %s %s",
				   shell_word(cursor_of_string(out_options.netns)).s, words, rest);
	return format_text("%s %s %s %s", words, in_netns,
			   shell_word(cursor_of_string(out_options.netns)).s, rest);
}

char *fix_isis(const struct exam *exam, const char *fmt, ...)
{
	struct isis_cursor vrf = attrs_string(exam->router, ISIS_A_VRF);
	char *command, *in_vrf;
	va_list args;

	va_start(args, fmt);
	command = command_of("-netns", "isis", fmt, args);
	va_end(args);
	if (!vrf.left)
		return command;
	in_vrf = format_text("%s vrf %s", command, shell_word(vrf).s);
	free(command);
	return in_vrf;
}

char *fix_ip(const char *fmt, ...)
{
	char *command;
	va_list args;

	va_start(args, fmt);
	command = command_of("-netns", "ip", fmt, args);
	va_end(args);
	return command;
}

char *fix_sysctl(const char *fmt, ...)
{
	char *command;
	va_list args;

	va_start(args, fmt);
	command = command_of(NULL, "sysctl -w", fmt, args);
	va_end(args);
	return command;
}

const struct attrs *exam_interface(const struct exam *exam, struct isis_cursor name)
{
	const struct attrs *interface;

	dump_for_each(interface, &exam->interfaces)
		if (isis_cursor_equal(interface_name(interface), name))
			return interface;
	return NULL;
}
