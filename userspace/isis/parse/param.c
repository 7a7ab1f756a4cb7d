// SPDX-License-Identifier: GPL-2.0
#include "isis/parse/command.h"
#include "isis/parse/param.h"
#include "lib/keyword.h"

static bool is_given(const struct request *req, const struct param *param)
{
	return request_given(req, param->attr)->param;
}

static const struct param *next_bare(const struct request *req, const struct param *params)
{
	const struct param *param;

	for_each_param(param, params)
		if (param->flags & PARAM_BARE && !is_given(req, param))
			return param;
	return NULL;
}

static bool answers_to(const struct param *param, const char *word)
{
	return !(param->flags & (PARAM_BARE | PARAM_FALLBACK)) && abbreviates(word, param->word);
}

static void fail_unknown(struct request *req, const struct param *params, const char *word,
			 unsigned int matches)
{
	const struct param *param;

	if (req->current.param && req->current.param->flags & PARAM_SECRET) {
		request_fail(req, "the word after the secret is unknown; is a quote missing?");
		return;
	}
	if (!matches) {
		request_fail(req, "unknown word \"%.*s\"; try \"isis %s help\"", QUOTED_MAX, word,
			     req->object->word);
		return;
	}
	request_fail(req, "\"%s\" is ambiguous:", word);
	for_each_param(param, params)
		if (answers_to(param, word))
			request_fail(req, " %s", param->word);
}

/* Where a bare value could stand, it must be written in full and have its own value. */
static const struct param *find_fallback(const struct param *params, char *const *words, bool bare)
{
	struct keyword_search search = { *words };
	const struct param *param;

	for_each_param(param, params)
		if (param->flags & PARAM_FALLBACK)
			keyword_offer(&search, param->word, param);
	if (bare)
		return words[1] ? search.exact : NULL;
	return keyword_unique(&search);
}

static const struct param *find_param(struct request *req, const struct param *params,
				      char *const *words)
{
	const struct param *param, *match, *bare = next_bare(req, params);
	struct keyword_search search = { *words };

	for_each_param(param, params)
		if (answers_to(param, *words))
			keyword_offer(&search, param->word, param);
	if (search.exact)
		return search.exact;
	match = search.matches ? keyword_unique(&search) :
		find_fallback(params, words, bare) ?: find_fallback(vrf_params, words, bare);
	/* An abbreviation gives way to a bare value, unless a value of its own follows it. */
	if (match && (!search.matches || !bare || (match->type->parse && words[1])))
		return match;
	if (bare && (search.matches < 2 || !words[1]))
		return bare;
	fail_unknown(req, params, *words, search.matches);
	return NULL;
}

/* Not shortened, as it could be the value itself. */
static const struct param *find_alternative(const struct param *params, char *const *words)
{
	const struct param *param;

	for_each_param(param, params)
		if (*words && !strcmp(*words, param->word))
			return param;
	return NULL;
}

/* Takes one word, or a word and its value, from @words. */
static bool parse_param(struct request *req, const struct param *param, char *const **words)
{
	const struct param *alternative;

	if (is_given(req, param) && !(param->flags & PARAM_REPEATS))
		return request_fail(req, "\"%s\" is given twice", param->word);
	if (!(param->flags & PARAM_BARE))
		(*words)++;
	alternative = find_alternative(param->params, *words);
	if (alternative) {
		param = alternative;
		(*words)++;
	}

	req->current = (struct given){ .param = param };
	if (!param->type->parse)
		return request_put_u32(req, param->attr, param->type->implied ?: 1);
	if (!**words)
		return request_fail(req, "\"%s\" needs a value; try \"isis %s help\"", param->word,
				    req->object->word);
	req->current.value = *(*words)++;
	return param->type->parse(req, param, req->current.value);
}

static bool fail_missing(struct request *req, const struct param *param)
{
	return request_fail(req, "\"%s\" is missing; try \"isis %s help\"", param->word,
			    req->object->word);
}

static bool check_pair(struct request *req, const struct param *first)
{
	bool has_value = attr_bytes(request_get(req, first->attr)).left;

	if (has_value == is_given(req, first + 1))
		return true;
	return has_value ? fail_missing(req, first + 1) :
			   request_fail(req, "\"%s\" needs a value for \"%s\"", first[1].word,
					first->word);
}

/* @words ends with NULL. Parameters that have one of the flags in @needed must be among them. */
bool params_parse(struct request *req, const struct param *params, char *const *words,
		  unsigned int needed)
{
	const struct param *param, *table = params;

	while (*words) {
		param = find_param(req, table, words);
		if (param && param->type == &value_rest) {
			table = param->params;
			if (!*++words)
				return request_fail(req, "\"%s\" needs words after it",
						    param->word);
		} else if (!param || !parse_param(req, param, &words)) {
			return false;
		}
	}
	for_each_param(param, params) {
		if (param->flags & needed && !is_given(req, param))
			return fail_missing(req, param);
		if (param->flags & PARAM_NEEDS_NEXT && !check_pair(req, param))
			return false;
	}
	return true;
}

void param_print(const struct param *param, const struct attrs *attrs)
{
	struct param plain = *param;
	struct attrs nest;

	if (ATTR_NEST(param->attr)) {
		attrs_of_nest(&nest, attrs_get(attrs, ATTR_NEST(param->attr)));
		attrs = &nest;
		plain.attr = ATTR_TYPE(param->attr);
	}
	if (param->flags & PARAM_HIDE_DEFAULT && !out_shows_defaults() &&
	    attrs_uint(attrs, plain.attr) == param->default_value)
		return;
	if (param->type->print && (attrs_have(attrs, plain.attr) || param->type->print_absent))
		param->type->print(&plain, attrs);
}

/* The text is words that would set the same values. */
void params_print(const struct param *params, const struct attrs *attrs)
{
	const struct param *param;

	for_each_param(param, params) {
		if (param->flags & PARAM_NEW_LINE)
			out_line(1);
		param_print(param, attrs);
	}
}

static void print_rest(const struct param *param, const struct attrs *attrs)
{
	out_word(param->word);
	out_object_begin(param->key);
	params_print(param->params, attrs);
	out_object_end();
}

const struct param_type value_rest = { NULL, print_rest };
