package filedialog

import (
	"encoding/json"
	"os/exec"
)

// script is JavaScript for Automation. It takes the kind, the title, the folder and the
// name as arguments, so that none of them is code, and prints the paths as JSON.
const script = `function run([kind, title, folder, name]) {
	const app = Application.currentApplication();
	app.includeStandardAdditions = true;
	app.activate();
	const options = {withPrompt: title, defaultLocation: Path(folder)};
	try {
		const chosen = kind === "files" ? app.chooseFile({...options, multipleSelectionsAllowed: true})
			: [kind === "folder" ? app.chooseFolder(options) : app.chooseFileName({...options, defaultName: name})];
		return JSON.stringify(chosen.map(String));
	} catch (error) {
		const cancelled = -128;
		if (error.errorNumber === cancelled) return "[]";
		throw error;
	}
}`

func ask(r Request) (paths []string, err error) {
	kind := [...]string{"files", "folder", "save"}[r.Kind]
	output, err := exec.Command("osascript", "-l", "JavaScript", "-e", script, kind, r.title(), r.Folder, r.Name).Output()
	if err == nil {
		err = json.Unmarshal(output, &paths)
	}
	return paths, err
}
