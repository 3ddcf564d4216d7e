// The benchmark's peer: the least that a scorer built on edlib has to do. It reads
// two TRN files that have the same order, aligns each pair at unit costs, and counts
// the steps. edlib aligns bytes, so an utterance may have 256 different words.
#include <edlib.h>

#include <cstdio>
#include <fstream>
#include <string>
#include <string_view>
#include <unordered_map>

using Alphabet = std::unordered_map<std::string_view, char>;

// spell writes each word before the id as one byte.
static void spell(std::string_view line, Alphabet& alphabet, std::string& letters) {
    letters.clear();
    line = line.substr(0, line.rfind('('));
    for (size_t end; (end = line.find(' ')) != line.npos; line.remove_prefix(end + 1)) {
        if (end > 0) letters += alphabet.try_emplace(line.substr(0, end), alphabet.size()).first->second;
    }
}

int main(int count, char** arguments) {
    if (count != 3) return 2;
    std::ifstream ref(arguments[1]), hyp(arguments[2]);
    std::string said, heard, a, b;
    Alphabet alphabet;
    long errors = 0;
    while (std::getline(ref, said) && std::getline(hyp, heard)) {
        alphabet.clear();
        spell(said, alphabet, a);
        spell(heard, alphabet, b);
        if (alphabet.size() > 256) return 1;
        EdlibAlignResult result = edlibAlign(a.data(), a.size(), b.data(), b.size(), edlibNewAlignConfig(-1, EDLIB_MODE_NW, EDLIB_TASK_PATH, nullptr, 0));
        if (result.alignmentLength == 0) errors += result.editDistance;  // one side is empty
        for (int i = 0; i < result.alignmentLength; i++) errors += result.alignment[i] != EDLIB_EDOP_MATCH;
        edlibFreeAlignResult(result);
    }
    std::printf("%ld errors\n", errors);
}
