const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><circle cx="8" cy="8" r="8" fill="#ffb454"/>' +
    '<path d="M8 8l3-4" stroke="#1a1205" stroke-width="2" stroke-linecap="round"/></svg>',
)}`;

/** The HTML of the preview and of a web build's demo. The script makes all the rest. */
export function pageShell(title: string, script: string): string {
  const text = title.replace(/[&<>]/g, (letter) => `&#${letter.charCodeAt(0)};`);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${text}</title>
<link rel="icon" href="${ICON}">
<link rel="stylesheet" href="page.css">
<script type="module" src="${script}"></script>
<body><noscript>${text} needs JavaScript.</noscript></body>
</html>
`;
}
