import { FilePlus, FolderOpen, Save } from 'lucide-react';
import { examples } from '@/examples';
import { blankSchematic } from '@/lib/schematic/document';
import { openFile, replaceProject, saveProject } from '../editor/project';
import type { EditorCommand } from '../editor/extensions';
import { inSection } from './section';

function chooseFile(): void {
  const input = document.createElement('input');
  input.type = 'file';
  input.accept = '.json,application/json';
  input.onchange = () => input.files?.[0] && openFile(input.files[0]);
  input.click();
}

export const fileCommands: readonly EditorCommand[] = [
  ...inSection('File', 'project', [
    {
      id: 'new',
      title: 'New project',
      keys: ['Alt+N'],
      icon: FilePlus,
      run: () => replaceProject(blankSchematic()),
    },
    {
      id: 'open',
      title: 'Open…',
      keys: ['Mod+O'],
      icon: FolderOpen,
      whileTyping: true,
      run: chooseFile,
    },
    { id: 'save', title: 'Save', keys: ['Mod+S'], icon: Save, whileTyping: true, run: saveProject },
  ]),
  ...inSection(
    'File',
    'examples',
    examples.map((example) => ({
      id: `example-${example.id}`,
      title: `Example: ${example.title}`,
      run: () => replaceProject(example.open()),
    })),
  ),
];
