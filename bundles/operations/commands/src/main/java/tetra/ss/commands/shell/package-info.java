/** What every command of every bundle gets on its way to Gogo or Karaf: its usage, its output, its person and its ACL. */
@NullMarked
package tetra.ss.commands.shell;

import org.jspecify.annotations.NullMarked;
