// SPDX-License-Identifier: GPL-2.0
#include <stdio.h>
#include <stdlib.h>

#include "lib/dot.h"
#include "lib/out.h"

static unsigned int depth;

static void indent(void)
{
	unsigned int i;

	for (i = 0; i < depth; i++)
		putchar('\t');
}

void dot_graph_begin(const char *name)
{
	printf("graph %s {\n", name);
	depth++;
}

void dot_cluster_begin(const char *id, const char *label, u32 number)
{
	indent();
	printf("subgraph cluster_%s%u {\n", id, number);
	depth++;
	indent();
	printf("label=\"%s %u\";\n", label, number);
}

void dot_end(void)
{
	depth--;
	indent();
	puts("}");
}

/* Graphviz reads backslash escapes and HTML entities in a label. */
static void print_label(const char *text)
{
	for (; *text; text++) {
		if (strchr("\"\\\n", *text))
			putchar('\\');
		putchar(*text == '\n' ? 'n' : *text);
		if (*text == '&')
			fputs("amp;", stdout);
	}
}

static void print_attributes(const char *label, unsigned int style)
{
	static const struct name styles[] = {
		{ DOT_LAN, "shape=box" },
		{ DOT_SELF, "penwidth=2" },
		{ DOT_OVERLOADED, "color=red" },
		{ DOT_OUTSIDE, "shape=plaintext" },
		{ DOT_INTER_AS, "penwidth=3" },
		{ DOT_ONE_WAY, "style=dashed, dir=forward" },
		{}
	};
	const struct name *each;

	fputs(" [label=\"", stdout);
	print_label(label);
	putchar('"');
	for (each = styles; each->word; each++)
		if (style & each->value)
			printf(", %s", each->word);
	puts("];");
}

void dot_node(const char *id, unsigned int style, const char *label, ...)
{
	va_list args;
	char *text;

	va_start(args, label);
	if (vasprintf(&text, label, args) < 0)
		text = NULL;
	va_end(args);
	indent();
	fputs(id, stdout);
	print_attributes(must_alloc(text), style);
	free(text);
}

void dot_edge(const char *from, const char *to, unsigned int style, const char *label)
{
	indent();
	printf("%s -- %s", from, to);
	print_attributes(label, style);
}

struct text dot_metrics(u16 mt_id, u32 metric, u32 reverse_metric)
{
	struct text text;
	int len = mt_id ? snprintf(text.s, sizeof(text.s), "MT %u: ", mt_id) : 0;

	len += snprintf(text.s + len, sizeof(text.s) - len, "%u", metric);
	if (reverse_metric != metric)
		snprintf(text.s + len, sizeof(text.s) - len, "/%u", reverse_metric);
	return text;
}
