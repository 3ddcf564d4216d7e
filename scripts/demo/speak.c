/* speak VOICE OUT.wav TEXT: speaks with flite, and prints when each token of
 * the text starts and ends, in seconds. flite's own program gives no word times. */
#include <flite/flite.h>
#include <stdio.h>
#include <string.h>

cst_voice *register_cmu_us_awb(const char *dir);
cst_voice *register_cmu_us_rms(const char *dir);
cst_voice *register_cmu_us_slt(const char *dir);

static cst_voice *voice_named(const char *name) {
    if (strcmp(name, "awb") == 0) return register_cmu_us_awb(NULL);
    if (strcmp(name, "rms") == 0) return register_cmu_us_rms(NULL);
    if (strcmp(name, "slt") == 0) return register_cmu_us_slt(NULL);
    return NULL;
}

/* A token has words, which have syllables, which have phones, which have ends. */
static void print_times(const cst_item *token) {
    float start = -1, end = -1;
    for (const cst_item *word = item_daughter(token); word; word = item_next(word)) {
        const cst_item *spoken = item_as(word, "SylStructure");
        if (!spoken || !item_daughter(spoken)) continue;
        if (start < 0) start = ffeature_float(spoken, "daughter1.daughter1.R:Segment.p.end");
        end = ffeature_float(spoken, "daughtern.daughtern.R:Segment.end");
    }
    printf("%.3f %.3f\n", start, end);
}

int main(int argc, char **argv) {
    flite_init();
    cst_voice *voice = argc == 4 ? voice_named(argv[1]) : NULL;
    if (!voice) {
        fprintf(stderr, "usage: speak awb|rms|slt OUT.wav TEXT\n");
        return 2;
    }
    cst_utterance *utterance = flite_synth_text(argv[3], voice);
    for (const cst_item *token = relation_head(utt_relation(utterance, "Token")); token; token = item_next(token))
        print_times(token);
    return cst_wave_save_riff(utt_wave(utterance), argv[2]) != 0;
}
