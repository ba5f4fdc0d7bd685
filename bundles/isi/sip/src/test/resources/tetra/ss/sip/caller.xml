<?xml version="1.0" encoding="UTF-8"?>
<scenario name="901-2 opens a signalling connection">
  <send><![CDATA[
    INVITE sip:901-1@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:901-2@[local_ip]>;tag=[call_number]
    To: <sip:901-1@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 INVITE
    Contact: <sip:901-2@[local_ip]:[local_port];transport=tcp>
    Content-Length: [len]
  ]]></send>
  <recv response="200"/>
  <send><![CDATA[
    ACK sip:901-1@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:901-2@[local_ip]>;tag=[call_number]
    To: <sip:901-1@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 1 ACK
    Contact: <sip:901-2@[local_ip]:[local_port];transport=tcp>
    Content-Length: [len]
  ]]></send>
  <send><![CDATA[
    INFO sip:901-1@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:901-2@[local_ip]>;tag=[call_number]
    To: <sip:901-1@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 2 INFO
    Contact: <sip:901-2@[local_ip]:[local_port];transport=tcp>
    Content-Type: application/TETRA_ISI
    Content-Length: [len]

    apdu
  ]]></send>
  <recv response="200"/>
  <send><![CDATA[
    OPTIONS sip:901-1@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:901-2@[local_ip]>;tag=[call_number]
    To: <sip:901-1@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 3 OPTIONS
    Contact: <sip:901-2@[local_ip]:[local_port];transport=tcp>
    Content-Length: [len]
  ]]></send>
  <recv response="200"/>
  <send><![CDATA[
    BYE sip:901-1@[remote_ip]:[remote_port] SIP/2.0
    Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
    Max-Forwards: 70
    From: <sip:901-2@[local_ip]>;tag=[call_number]
    To: <sip:901-1@[remote_ip]>[peer_tag_param]
    Call-ID: [call_id]
    CSeq: 4 BYE
    Contact: <sip:901-2@[local_ip]:[local_port];transport=tcp>
    Content-Length: [len]
  ]]></send>
  <recv response="200"/>
</scenario>
