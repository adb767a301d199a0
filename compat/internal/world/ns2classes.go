package world

// The names of ns-2.35's classes tell a feature that we lack from a misspelling
// or a class of some patched ns-2.

// ns2Classes has a line for each family: its name, a colon and its members.
const ns2Classes = `
ADC: ACTO ACTP HB MS MSPK Param
Agent: AODV AOMDV AbsTCP AbsTCP/RenoAck AbsTCP/RenoDelAck AbsTCP/TahoeAck AbsTCP/TahoeDelAck AbsTCPSink AbsTCPSink/DelAck AckReconsClass BayTcpApp BayTcpApp/FtpClient BayTcpApp/FtpServer CBR CBR/RTP CBR/UDP CBR/UDP/SA ConsRcvr CtrMcast CtrMcast/Decap CtrMcast/Encap DCCP DCCP/TCPlike DCCP/TFRC DSDV DSRAgent DSRProto Decapsulator Diff_Sink Diffusion Diffusion/ProbGradient Diffusion/RateGradient DiffusionApp DiffusionRouting DumbAgent Encapsulator Flooding GAF HttpInval IMEP IVS IVS/Receiver IVS/Source LDP LMS LMS/Receiver LMS/Sender LossMonitor LossMonitor/PLM MDART MIPBS MIPMH Mcast Mcast/Control Message MessagePassing Null OmniMcast PBC PGM PGM/Receiver PGM/Sender PUMA Ping Pushback QSAgent RAP RTCP RTP SA SAack SCTP SCTP/CMT SCTP/HbAfterRto SCTP/MfrHbAfterRto SCTP/MfrTimestamp SCTP/MultipleFastRtx SCTP/Timestamp SRAgent SRM SRM/Adaptive SRM/Deterministic SRM/Fixed SRM/Probabilistic SRM/SSM SatRoute TCP TCP/Asym TCP/BayFullTcp TCP/BayFullTcp/Newreno TCP/BayFullTcp/Sack TCP/BayFullTcp/Tahoe TCP/FS TCP/Fack TCP/FullTcp TCP/FullTcp/Newreno TCP/FullTcp/Newreno/XCP TCP/FullTcp/Sack TCP/FullTcp/Tahoe TCP/Int TCP/Linux TCP/Newreno TCP/Newreno/Asym TCP/Newreno/Asym/FS TCP/Newreno/FS TCP/RFC793edu TCP/Reno TCP/Reno/Asym TCP/Reno/FS TCP/Reno/RBP TCP/Reno/XCP TCP/Sack1 TCP/SackRH TCP/Session TCP/SimpleTcp TCP/Vegas TCP/Vegas/RBP TCPSink TCPSink/Asym TCPSink/DelAck TCPSink/Sack1 TCPSink/Sack1/DelAck TCPSink/XCPSink TFRC TFRCSink TORA TP UDP VatRcvr rtProto rtProto/Algorithmic rtProto/DV rtProto/Direct rtProto/Dummy rtProto/LS rtProto/Manual rtProto/Session rtProto/Static
Antenna: OmniAntenna
Application: DiffApp DiffApp/GearReceiverApp DiffApp/GearSenderApp DiffApp/GeoRoutingFilter DiffApp/GradientFilter DiffApp/LogFilter DiffApp/OnePhasePullFilter DiffApp/PingReceiver DiffApp/PingReceiver/OPP DiffApp/PingReceiver/TPP DiffApp/PingSender DiffApp/PingSender/OPP DiffApp/PingSender/TPP DiffApp/PushReceiver DiffApp/PushSender DiffApp/RmstFilter DiffApp/RmstSink DiffApp/RmstSource DiffApp/SourceRouteFilter DiffApp/TagFilter FTP MediaApp MediaApp/QA PackMimeHTTP PackMimeHTTP/Client PackMimeHTTP/Server SctpApp1 TcpApp TcpApp/HttpInval Telnet Tmix Traffic Traffic/CBR Traffic/CBR_PP Traffic/Exponential Traffic/PackMimeOpenLoop Traffic/Pareto Traffic/RealAudio Traffic/Trace Worm Worm/An Worm/Dnh
BaseTrace: Event
CMUTrace: Drop EOT Recv Send
Channel: NoDup Sat WirelessChannel
Classifier: Addr Addr/MIPDecapsulator Addr/MPLS Addr/Reserve DelayBox Hash Hash/Dest Hash/Dest/Bcast Hash/Fid Hash/Fid/FQ Hash/SrcDest Hash/SrcDestFid Hier Lms Mac MultiPath Multicast Multicast/BST Multicast/Replicator Multicast/Replicator/BST Nix Pgm Port Port/Reserve QS Replicator Replicator/Demuxer SR Tmix_DelayBox Virtual
Connector: AddSR LinkHead LinkHead/Sat RoutingHelper
ErrorModel: ComplexTwoStateMarkov Empirical Expo List MultiState Periodic Trace Trace/Mroute TwoState TwoStateMarkov Uniform
Est: ExpAvg Null PointSample TimeWindow
FSM: RenoAck RenoDelAck TahoeAck TahoeDelAck
Filter: Field MultiField
HandoffManager: Sat Term
Http: Cache Cache/Inval Cache/Inval/Mcast Cache/Inval/Mcast/Perc Cache/Media Cache/TTL Cache/TTL/Omniscient Cache/TTL/Plain Client Client/Compound Client/Media Server Server/Compound Server/Inval Server/Inval/MYuc Server/Inval/Ucast Server/Inval/Yuc Server/Media Server/epa
LL: LLSnoop Sat Sat/HDLC
Layer: ns
MMG: ns
Mac: 802_11 802_11Ext 802_15_4 802_3 SMAC Sat Sat/UnslottedAloha Simple Tdma
Node: Broadcast DelayBox MIPBS MIPMH MobileNode MobileNode/BaseStationNode SatNode Tmix_DelayBox
PLM: ns
PLMLayer: ns
PacketHeader: AODV AOMDV ARP Common CtrMcast DCCP DCCP_ACK DCCP_CLOSE DCCP_CLOSEREQ DCCP_DATA DCCP_DATAACK DCCP_REQ DCCP_RESET DCCP_RESP Diffusion Encap Flags GAF HttpInval IMEP IP IPinIP IVS LDP LL LRWPAN Lms MDART MIP MPLS Mac Message NV PBC PGM PGM_NAK PGM_SPM PUMA Ping Pushback QS RAP RTP Resv SCTP SR SRM SRMEXT Snoop Src_rt TCP TCPA TFRC TFRC_ACK TORA UMP XCP aSRM mcastCtrl rtProtoDV rtProtoLS
PacketQueue: Semantic
PagePool: Client Client/Media CompMath CompMath/noc EmpFtpTraf EmpWebTraf Math Media ProxyTrace ProxyTrace/epa Trace WebTraf WebTraf/Log
Phy: Repeater Sat WiredPhy WirelessPhy WirelessPhy/802_15_4 WirelessPhyExt
Position: Sat Sat/Geo Sat/Polar Sat/Term
Propagation: FreeSpace Nakagami Shadowing ShadowingVis TwoRayGround
Queue: CBQ CBQ/WRR DRR Demarker DropTail DropTail/PriQueue DropTail/XCPQ FQ GK JoBS Marker PI RED RED/PD RED/Pushback RED/RIO RED/RIO/Semantic RED/Semantic REM SFQ SRR SimpleIntServ Vq XCP dsRED dsRED/core dsRED/edge
QueueMonitor: Compat ED ED/Flow ED/Flow/RedPD ED/Flow/TB ED/Flow/TSW ED/Flowmon ED/Tagger
RandomVariable: Constant Empirical Erlang Exponential Gamma HyperExponential LogNormal Normal PackMimeHTTPFileSize PackMimeHTTPFlowArrive PackMimeHTTPNumPages PackMimeHTTPObjsPerPage PackMimeHTTPPersistRspSize PackMimeHTTPPersistent PackMimeHTTPServerDelay PackMimeHTTPSingleObj PackMimeHTTPTimeBtwnObjs PackMimeHTTPTimeBtwnPages PackMimeHTTPXmit PackMimeOLPacketIA PackMimeOLPacketSize Pareto ParetoII TraceDriven Uniform Weibull
RouteLogic: Algorithmic
RtModule: Base Hier LMS MPLS Manual Mcast Nix PGM QS Source VC
SRM: repair repair/Adaptive request request/Adaptive session session/log-scaled
SRMinfo: loc rep
Scheduler: Calendar Heap List Map RealTime Splay
Session: RTP
SnoopQueue: Drop EDrop In Out Tagger
Source: FTP Telnet
TTLChecker: Session
Timer: Iface Iface/Prune
Topology: BTree Line Star
Trace: Collision Deque Drop EDrop Enque Generic Hop MEDrop Recv Sat Sat/Collision Sat/Deque Sat/Drop Sat/Enque Sat/Error Sat/Generic Sat/Hop Sat/Recv SessDeque SessEnque Var
TraceIp: Mac
Traffic: Expoo Pareto RealAudio Trace
rtModel: Deterministic Exponential Manual Trace
`

// ns2LoneClasses are those with no family.
const ns2LoneClasses = `
ARPTable AbsLanIface AbsLanNode AckReconsClass AckReconsControllerClass AddrParams Address AllocAddr
AllocAddrBits Asim BST BiConnector CBQClass CBQLink CMUPriQueue CacheTimer Class ConnTimer CtrMcast
CtrMcastComp CtrRPComp DM DelayLink DelayModel Delayer DropTargetAgent DynamicLink EnergyModel
ErrorModule FECModel FQLink GAFPartner God GridKeeper HTTP HTTPCache HackLossyLink HierNode Import
InitObject IntServLink Integrator LMSErrorModel LanIface LanNode LanRouter Link LossTrace
MIPEncapsulator McastMonitor McastProtocol MeasureMod MobiCache MultiSim NetworkInterface Object
OldSim PGMErrorModel PLMLossTrace PLMTopology PackMimeHTTP PacketHeaderManager PktCounter
PktInTranMonitor Process RNG RTCPTimer RTPSource RouteCache SALink SRForwarder SRMErrorModel SRNode
SRNodeNew Samples SatGeometry SatRouteObject SelectErrorModel SessionHelper SessionNode SessionSim
SimpleLink Simulator Snoop SplitObject TBF TPM Tmix Topography Tracefile VARPTable Vlink mrtObject
rtObject rtPeer rtQueue
`
