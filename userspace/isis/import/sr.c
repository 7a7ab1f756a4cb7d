// SPDX-License-Identifier: GPL-2.0
/* segment-routing. */
#include <stdlib.h>

#include "isis/import/convert.h"
#include "lib/format.h"
#include "lib/scan.h"

struct block {
	u32 first, last;
};

struct sid {
	struct text prefix;
	u32 index;
};

struct sr {
	struct block srgb, srlb;
	struct sid *sids;
	size_t count;
};

static void read_blocks(struct sr *sr, struct frr_line *line)
{
	const u32 *labels = line->values.numbers;
	struct block srgb = { labels[0], labels[1] }, srlb = sr->srlb;

	if (line_has(line, "local-block"))
		srlb = (struct block){ labels[2], labels[3] };
	if (srgb.first > srgb.last || srlb.first > srlb.last ||
	    (srgb.first <= srlb.last && srlb.first <= srgb.last)) {
		line_note(line, "a block is empty, or the two overlap; the defaults are used");
		return;
	}
	sr->srgb = srgb;
	sr->srlb = srlb;
}

/* Returns what is wrong with the line, or NULL. */
static const char *read_sid(const struct sr *sr, const struct frr_line *line, struct sid *sid)
{
	struct isis_prefix prefix;
	const struct sid *other;
	bool host_bits;

	/* FRR clears the host bits too. */
	if (!scan_prefix(line->values.texts[0], &prefix, &host_bits))
		return "that is not a prefix";
	sid->prefix = format_prefix(&prefix);
	/* A label below the block wraps around to an index above it. */
	sid->index = line->values.numbers[0] - (line_has(line, "absolute") ? sr->srgb.first : 0);
	if (sid->index > sr->srgb.last - sr->srgb.first)
		return "the SID lies outside the global block";
	array_for_each(other, sr->sids, sr->count)
		if (other->index == sid->index || !strcmp(other->prefix.s, sid->prefix.s))
			return "an earlier SID has the same prefix or index";
	return NULL;
}

static void convert_sid(struct sr *sr, struct frr_line *line)
{
	struct sid sid;
	const char *fault = read_sid(sr, line, &sid);
	struct emit emit;

	if (fault) {
		line_note(line, fault);
		return;
	}
	sr->sids = array_grow(sr->sids, sr->count, sizeof(sid));
	sr->sids[sr->count++] = sid;

	emit_begin(&emit, "sid add", "");
	emit_words(&emit, "%s index %u", sid.prefix.s, sid.index);
	if (line_has(line, "no-php-flag"))
		emit_words(&emit, "php off");
	if (line_has(line, "explicit-null"))
		emit_words(&emit, "php off explicit-null on");
	emit_end(&emit);
	if (line_has(line, "n-flag-clear"))
		line_note(line, "only n-flag-clear is left out: the N flag cannot be set by hand");
}

static void drop_all(const struct frr_router *router, const char *reason)
{
	struct frr_line **line;

	array_for_each(line, router->section->lines, router->section->count)
		if (!(*line)->negated && ((*line)->key == FRR_SR || (*line)->key == FRR_SR_BLOCKS ||
					  (*line)->key == FRR_SR_PREFIX))
			line_note(*line, reason);
}

void sr_convert(const struct frr_router *router)
{
	struct frr_line *blocks = section_get(router->section, FRR_SR_BLOCKS), **line;
	bool on = section_get(router->section, FRR_SR);
	/* FRR's default blocks, which are ours too. */
	struct sr sr = { { 16000, 23999 }, { 15000, 15999 } };
	struct emit emit;

	if (router->narrow || *router->section->vrf) {
		drop_all(router, router->narrow ? NEEDS_WIDE : "SR-MPLS cannot run in a VRF");
		return;
	}
	if (blocks)
		read_blocks(&sr, blocks);
	if (on || blocks) {
		emit_begin(&emit, "sr set", "");
		emit_words(&emit, "enable %s srgb %u-%u srlb %u-%u", on ? "on" : "off",
			   sr.srgb.first, sr.srgb.last, sr.srlb.first, sr.srlb.last);
		emit_end(&emit);
	}
	array_for_each(line, router->section->lines, router->section->count)
		if ((*line)->key == FRR_SR_PREFIX && section_keeps(router->section, line))
			convert_sid(&sr, *line);
	free(sr.sids);
}
