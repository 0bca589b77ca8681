import { useLayoutEffect, useRef } from "preact/hooks";

export function Heading({ title, description }: { title: string; description: string | null }) {
  const paragraph = useRef<HTMLParagraphElement>(null);
  useLayoutEffect(() => {
    document.title = title;
    // A description long enough to scroll must be within the keyboard's reach.
    const element = paragraph.current;
    if (element && element.scrollHeight > element.clientHeight) element.tabIndex = 0;
  }, [title, description]);
  return (
    <div id="heading">
      <h1 id="title" dir="auto">
        {title}
      </h1>
      <p id="description" dir="auto" ref={paragraph}>
        {description}
      </p>
    </div>
  );
}
