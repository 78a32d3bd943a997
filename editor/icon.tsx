const STROKES = {
  photo: "M4 5h16v14H4zM4 16l5-5 4 4 2.5-2.5L20 17M15.5 9h.01",
  camera: "M3 8h4l2-3h6l2 3h4v11H3zM12 10a3 3 0 1 0 0 6 3 3 0 0 0 0-6",
  more: "M7 10l5 5 5-5",
  remove: "M7 7l10 10M17 7L7 17",
};

export const Icon = ({ name }: { name: keyof typeof STROKES }) => (
  <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
    <path d={STROKES[name]} />
  </svg>
);
