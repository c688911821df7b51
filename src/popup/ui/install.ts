// What the design system needs of a page. It stays out of the index, so that Home takes only the parts that it uses.
import './theme.css';
import './frame.css';
import './layout.css';
import './controls.css';
import './content.css';
import './focus.ts';
