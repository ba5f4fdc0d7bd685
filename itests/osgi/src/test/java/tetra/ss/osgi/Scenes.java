package tetra.ss.osgi;

import java.util.List;

/** Short scripts that use the services which {@link SoakIT}'s own calls do not. Each leaves nothing behind. */
final class Scenes {
    static final List<String> ALL = List.of("""
            sna:define 1001 7 1002
            ci:restrict 1001 permanent
            pc:define 1001 4 5
            lab:call 1001 7 short priority=11
            lab:expect 1002 D-SETUP identity-restricted
            lab:check (ss:calls) "1001 to 1002, priority 5"
            lab:hangup 1001
            sna:remove 1001
            ci:remove 1001
            pc:remove 1001
            """, """
            boc:define 1001 barred 1002
            lab:call 1001 1002
            lab:expect 1001 D-RELEASE "barred-by-BOC"
            boc:remove 1001
            bic:define 1002 barred 1001
            lab:call 1001 1002
            lab:expect 1001 D-RELEASE "barred-by-BIC"
            bic:remove 1002
            """, """
            cf:activate 1003 unconditional 1002
            cw:activate 1002
            lab:call 1001 1002
            lab:hold 1002
            lab:expect 1002 D-INFO "HOLD INVOKE ACK"
            lab:retrieve 1002
            lab:call 1004 1003
            lab:expect 1002 D-SETUP
            lab:expect 1004 D-ALERT
            lab:hangup 1001
            lab:expect 1004 D-CONNECT
            lab:hangup 1004
            cw:deactivate 1002
            cf:deactivate 1003
            """, """
            dgna:define 2500
            dgna:assign 2500 1001,1003
            lab:call 1001 2500
            lab:expect 1003 D-SETUP
            dgna:delete 2500
            lab:expect 1003 D-RELEASE
            """, """
            ppc:define 1001 14
            lab:call 1003 1002
            lab:call 1001 1002 priority=14
            lab:expect 1002 D-INFO "IMPENDING-PRE-EMPTION"
            lab:advance 3
            lab:expect 1001 D-CONNECT
            lab:hangup 1001
            ppc:remove 1001
            """, """
            cad:define 1001 outgoing 9001
            lab:call 1001 1002
            lab:check (cad:calls) "1001 to 1002, speech, waiting"
            lab:advance 31
            lab:expect 1001 D-RELEASE
            cad:remove 1001
            """);

    private Scenes() {}
}
